/* The processes between a launcher and this one: wrappers, shells and scripts. They are the
 * ancestors that have the same rank in their environment, as Linux shows them under /proc. */
#ifndef WALRAS_CALLERS_H
#define WALRAS_CALLERS_H

#include <stdbool.h>

/* What is known of those processes. There are none if the launcher started this process itself. */
typedef struct callers {
    long long launcher_start; /* in clock ticks; it tells launches with one name apart */
    bool all_wrap;      /* each one's command line ends with this one's words, as that of `time` */
    bool all_name_ampl; /* each one's has -AMPL in it */
    bool use_mpi;       /* one has loaded an MPI library */
    bool batch_script;  /* one is a Slurm job's script, which has its variables from sbatch */
    bool read_output;   /* one takes this one's standard output through a pipe */
} callers;

/* `words` are this process's arguments, up to a NULL. */
callers callers_find(char *const *words);

#endif
