#pragma once

#include <echelon/base.h>

/* Sets an ECH_ERROR and returns FALSE, so that a failed check is one statement. */
#define ech_fail(error, code, ...) (g_set_error((error), ECH_ERROR, (code), __VA_ARGS__), ech_no())

static inline gboolean ech_no(void) { return FALSE; }
