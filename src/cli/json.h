/* One JSON object for standard output. It is kept as text, since a tree of a large roster would
 * take a hundred times the memory. */
#pragma once

#include <glib.h>

typedef struct Json Json;

/* Starts with the object open. */
Json *json_new(void);
void json_free(Json *json);
/* Closes the object and prints it on one line. */
void json_print(Json *json);

/* These add a member to the open object, or with a NULL name an element to the open array. */
void put_text(Json *json, const char *name, const char *text);
/* A number that is not finite is null. */
void put_number(Json *json, const char *name, double number);
void put_boolean(Json *json, const char *name, gboolean value);
void put_object(Json *json, const char *name);
void put_array(Json *json, const char *name);

void end_object(Json *json);
void end_array(Json *json);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Json, json_free)
