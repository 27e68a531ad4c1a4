/* Brings a text file into memory as plain UTF-8, however it was saved: compressed, with a
 * byte-order mark, as UTF-16, or with old Mac line ends. */
#ifndef WALRAS_TEXT_FILE_H
#define WALRAS_TEXT_FILE_H

#include "common/io/unpack.h"

#include <stdint.h>

/* The text ends with a zero, which `count` leaves out, and holds no other. The caller frees
 * `text->at`, after a failure too. */
failure *text_file_read(const char *path, text_buffer *text);

/* Text that is not UTF-8 is taken to be in the Western code page of Windows, and converted. */
failure *text_from_code_page(text_buffer *text);

/* Ties checkpoints and results to their inputs. */
uint64_t text_hash(const text_buffer *text);

#endif
