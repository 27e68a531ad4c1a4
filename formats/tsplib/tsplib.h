/* Symmetric problems in Reinelt's TSPLIB format. */
#ifndef WALRAS_TSPLIB_H
#define WALRAS_TSPLIB_H

#include "formats/places/places_file.h"

failure *tsplib_read(places_file *f);

#endif
