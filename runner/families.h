/* The table of the built-in families. */
#ifndef WALRAS_RUNNER_FAMILIES_H
#define WALRAS_RUNNER_FAMILIES_H

#include "problems/family/family.h"

/* The table ends with NULL. */
extern const family *const FAMILIES[];

/* Returns NULL if there is no family of that name. */
const family *family_find(const char *name);
/* Finds the family that a job's description names. */
failure *job_family_of(const record *description, const family **f);

#endif
