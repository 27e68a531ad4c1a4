/* Reads the sections of a stoch file: INDEP, BLOCKS and SCENARIOS. */
#ifndef WALRAS_SMPS_STOCH_FILE_H
#define WALRAS_SMPS_STOCH_FILE_H

#include "common/io/scanner.h"
#include "formats/smps/smps_program.h"

/* The sites keep the indices of the core model, until smps_split_into_stages. */
failure *smps_read_stoch(smps *p, scanner *text, const notifier *warnings);

#endif
