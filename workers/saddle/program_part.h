/* A smooth program as a part for the saddle-point method. */
#ifndef WALRAS_PROGRAM_PART_H
#define WALRAS_PROGRAM_PART_H

#include "common/data/smooth_program.h"
#include "workers/saddle/part.h"

/* The program must outlast the part. The caller adds what is shared, `bend` and `bent`. */
failure *program_part_create(saddle_part *part, arena *owner, const smooth_program *p);

#endif
