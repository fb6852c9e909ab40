#pragma once

#include <glib.h>

/* The iconv name of the legacy code page in which the text makes most sense. */
char *ech_guess_code_page(const char *text, gsize length);

/* The common ones, ending with NULL. */
extern const char *const ech_code_pages[];
