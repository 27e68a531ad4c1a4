/* A smooth program as a part for the saddle-point method. */
#ifndef WALRAS_PROGRAM_PART_H
#define WALRAS_PROGRAM_PART_H

#include "workers/saddle/part.h"
#include "workers/solvers/smooth/program.h"

/* The program must outlast the part. The caller adds what is shared, `bend` and `bent`. */
failure *program_part_create(saddle_part *part, arena *owner, const smooth_program *p);

#endif
