#pragma once

#include <glib.h>

/* A number that no call has given before, so that equal numbers mean equal contents. */
guint64 ech_next_revision(void);
