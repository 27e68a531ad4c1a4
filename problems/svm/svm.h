/* A linear support vector machine. */
#ifndef WALRAS_SVM_SVM_H
#define WALRAS_SVM_SVM_H

#include "problems/family/family.h"

extern const family SVM;

#endif
