/* Controls that show one value of the project, and make an undo step when it is changed. */
#pragma once

#include "app/session/session.h"
#include "model/rules.h"

#include <adwaita.h>

/* `index` tells apart values that share their functions, such as the counts of each level. */
typedef struct {
  const char *undo_label; /* untranslated */
  double (*get)(const EchProject *project, guint index);
  void (*set)(EchProject *project, guint index, double value);
} EchBinding;

typedef struct {
  double min, max;
  double step; /* 0 for a figure that is typed, with no buttons */
  gboolean whole;
  const char *min_text; /* shown for the least value, such as "Any"; may be NULL */
  gboolean is_large;    /* people or money, and no rate */
} EchRange;

/* For a rule of the problem; a rule by level takes its level as the index. A value below the rule's
 * least stands for none, which is shown as `none_text`. */
GtkWidget *ech_rule_field_new(EchSession *session, EchRuleId rule, guint level, const char *name,
                              const char *none_text);

/* With the sign of a percentage, which never wraps alone. */
char *ech_rule_dup_title(EchRuleId rule);
/* Commits the value, unless the project has it already. */
void ech_binding_commit(const EchBinding *rule, guint index, EchSession *session, double value);

/* The rule must outlive the control. `name` is for screen readers. */
GtkWidget *ech_number_field_new(EchSession *session, const EchBinding *rule, guint index,
                                const char *name, EchRange range);
GtkWidget *ech_switch_field_new(EchSession *session, const EchBinding *rule, guint index,
                                const char *name);
/* The value is an index into `choices`, which ends with NULL. */
GtkWidget *ech_choice_field_new(EchSession *session, const EchBinding *rule, const char *name,
                                const char *const *choices);

/* A list row with a field at its end. */
GtkWidget *ech_field_row_new(const char *title, GtkWidget *field);
/* The same as a plain box, with any widget at its start. */
GtkWidget *ech_field_line_new(GtkWidget *start, GtkWidget *field);
/* A list row of such lines; `second` may be NULL. */
GtkWidget *ech_lines_row_new(GtkWidget *first, GtkWidget *second);
GtkWidget *ech_field_label_new(const char *text);

/* Calls take(data) on Enter, and when the focus leaves the entry. */
void ech_entry_on_done(GtkWidget *entry, GCallback take, gpointer data);
/* Reads a number with either decimal mark, and lends what follows it, without leading spaces. */
gboolean ech_parse_typed_number(const char *text, double *value, const char **rest);
