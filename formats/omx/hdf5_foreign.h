/* HDF5 files that other programs wrote: their compressions, and why a sound one may not open. */
#ifndef WALRAS_HDF5_FOREIGN_H
#define WALRAS_HDF5_FOREIGN_H

#include "common/base/failure.h"

#include <hdf5.h>

/* Adds the compressions that Debian has no working plugin for, where their libraries were found. */
void hdf5_add_filters(void);

/* Right after a call has failed. NULL unless that met a format newer than the library's. */
failure *hdf5_too_new(const char *path);

/* NULL unless the dataset needs a filter that is missing. */
failure *hdf5_lacks_filter(const char *path, hid_t data);

#endif
