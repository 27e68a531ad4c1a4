/* Reads the time file, which gives each row and column its stage. */
#ifndef WALRAS_SMPS_TIME_FILE_H
#define WALRAS_SMPS_TIME_FILE_H

#include "common/io/scanner.h"
#include "formats/smps/smps_program.h"

failure *smps_read_time(smps *p, scanner *text);

#endif
