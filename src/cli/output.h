/* Text for people, and JSON for scripts. */
#pragma once

#include <json-glib/json-glib.h>

/* One line on standard error. */
void print_message(const char *message);
void print_messages(const GPtrArray *messages);

/* Rows of text in aligned columns. `alignment` has an 'l' or an 'r' for each column. */
typedef struct TextTable TextTable;

TextTable *text_table_new(const char *alignment);
void text_table_add(TextTable *table, const char *cell);
void text_table_take(TextTable *table, char *cell);
/* Adds a whole row of untranslated titles. */
void text_table_add_titles(TextTable *table, const char *const *titles);
/* Prints the table and frees it. */
void text_table_finish(TextTable *table);

/* These add a member to the open object, or with a NULL name an element to the open array. */
void put_text(JsonBuilder *json, const char *name, const char *text);
/* A number that is not finite is null. */
void put_number(JsonBuilder *json, const char *name, double number);
void put_boolean(JsonBuilder *json, const char *name, gboolean value);
void put_object(JsonBuilder *json, const char *name);
void put_array(JsonBuilder *json, const char *name);

/* A builder with an open object. */
JsonBuilder *start_json(void);
/* Closes that object, prints it on one line and frees the builder. */
void finish_json(JsonBuilder *json);
