/* The first few of many names, for a message. */
#pragma once

#include <glib.h>

/* Start from zeros. It borrows the names. */
typedef struct {
  const char *first[5];
  guint count;
} EchFirstNames;

void ech_first_names_add(EchFirstNames *names, const char *name);
/* “A”, “B” and others */
char *ech_first_names_to_text(const EchFirstNames *names);
