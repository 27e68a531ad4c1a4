/* Brings a file's bytes into memory, and unpacks them if they are compressed: with gzip, or with
 * Zstandard, bzip2 or xz if the library was found when Walras was built. */
#ifndef WALRAS_UNPACK_H
#define WALRAS_UNPACK_H

#include "common/base/memory.h"

typedef LIST(char) text_buffer;

/* A zero follows the bytes. The caller frees `text->at`, after a failure too. */
failure *unpack_file(const char *path, text_buffer *text);

#endif
