/* cmocka, and the assertions that the tests share. */
#ifndef WALRAS_CHECK_H
#define WALRAS_CHECK_H

#include "common/io/files.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))

#define assert_succeeds(call) check_outcome(call, WALRAS_OK, NULL, __FILE__, __LINE__)
#define assert_fails(call, status, words) check_outcome(call, status, words, __FILE__, __LINE__)
#define assert_near(found, expected, tolerance) \
    check_near(found, expected, tolerance, __FILE__, __LINE__)

void check_outcome(failure *failed, walras_status status, const char *words, const char *file,
                   int line);
void check_near(double found, double expected, double tolerance, const char *file, int line);

/* A new empty folder, and its removal with all that it holds. */
file_path scratch_folder(void);
void scratch_remove(const file_path *folder);

/* Writes folder/name, and returns its path. */
file_path scratch_file(const file_path *folder, const char *name, const void *bytes, size_t size);

#endif
