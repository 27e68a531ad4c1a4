/* walras generate svm: invents two overlapping clouds of samples. */
#ifndef WALRAS_SVM_GENERATE_H
#define WALRAS_SVM_GENERATE_H

#include "common/io/options.h"

extern const option_spec SVM_GENERATOR_OPTIONS[];
failure *svm_generate(const options *o, const char *folder, const notifier *written);

#endif
