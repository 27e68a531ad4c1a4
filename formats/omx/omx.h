/* Square matrices by zone in the Open Matrix format: an HDF5 file with the matrices under /data,
 * and lists of the zones' ids under /lookup. */
#ifndef WALRAS_OMX_H
#define WALRAS_OMX_H

#include "common/data/names.h"
#include "common/io/files.h"

#include <stdint.h>

typedef struct omx {
    int64_t file, matrix; /* 0 when closed */
    bool writing;
    int size;
    names zones;
    bool mapped;           /* the zones are from a mapping, and not counted */
    double missing;        /* the attribute NA, which may be NaN; 0 without one */
    int64_t missing_cells; /* those read so far that had it */
    char matrix_name[256];
    file_path path;
} omx;

/* Whether the file is HDF5 of any kind. */
bool omx_recognise(const char *path);

/* Without a `matrix`, takes the only one or else the `usual`, which may be NULL too. Without a
 * `mapping`, takes the only one, or numbers the zones from 1, as the mapping "none" does too. Close
 * it after a failure too. */
failure *omx_open(omx *o, const char *path, const char *matrix, const char *usual,
                  const char *mapping);
/* In place of those it has. */
failure *omx_number_zones(omx *o, int first);
/* Missing cells are 0. */
failure *omx_read_rows(omx *o, int first, int count, double *values);

/* Rows are best written this many at a time. */
enum { OMX_ROWS_PER_CHUNK = 16 };

failure *omx_create(omx *o, const char *folder, const char *name, const names *zones);
failure *omx_write_rows(omx *o, const char *matrix, int first, int count, const double *values);

failure *omx_close(omx *o);

#endif
