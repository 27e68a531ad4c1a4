/* walras verify, for a result of svm. */
#ifndef WALRAS_SVM_VERIFY_H
#define WALRAS_SVM_VERIFY_H

#include "problems/family/job.h"

failure *svm_verify(job *j, const stored_result *result, json_t *findings);

#endif
