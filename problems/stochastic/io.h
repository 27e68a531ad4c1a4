/* Reads a job's SMPS files, and writes the decisions, the prices and the proof of the bound. */
#ifndef WALRAS_STOCHASTIC_IO_H
#define WALRAS_STOCHASTIC_IO_H

#include "problems/stochastic/state.h"

/* Collective. Reads the model, and applies the options that define the problem. */
failure *stochastic_read(job *j, stochastic_state *t, bool resumed);

/* Its step after the parsing: chooses the sample and the method. */
failure *stochastic_apply_options(const job *j, stochastic_state *t);
/* Without a source of starts. */
stochastic_settings stochastic_settings_of(const job *j);

name_table stochastic_decision_table(const stochastic_state *t);
name_table stochastic_price_table(const stochastic_state *t);
/* The keys of the summary that are stored with the solution. The list ends with NULL. */
extern const char *const STORED_FIGURES[];
failure *stochastic_write(const void *state, const outcome *result, stored_result *to);

#endif
