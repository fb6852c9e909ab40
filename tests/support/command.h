/* Runs programs as a user would, in the test's scratch folder. */
#pragma once

#include <json-glib/json-glib.h>

typedef struct {
  int status; /* -1 when a signal ended it */
  char *out, *err;
  JsonNode *json;
} Ran;

/* A bash command, with the built programs first on the path. */
Ran *test_run(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* The same, asserting that it succeeds. */
Ran *test_run_ok(const char *format, ...) G_GNUC_PRINTF(1, 2);
void ran_free(Ran *ran);

/* The standard output, which must be one JSON object. */
JsonObject *ran_json(Ran *ran);
double ran_number(Ran *ran, const char *member);

#define assert_contains(text, part)                                                                \
  do {                                                                                             \
    if (!strstr((text), (part)))                                                                   \
      g_error("%s: “%s” is not in: %s", G_STRLOC, (part), (text));                                 \
  } while (0)

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Ran, ran_free)
