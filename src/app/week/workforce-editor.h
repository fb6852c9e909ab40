/* The tables of jobs and contracts, edited in place. It does not scroll by itself.
 *
 * Signal "edited" (label): the user has changed the workforce; the label suits an undo step. */
#pragma once

#include <echelon/workforce.h>
#include <gtk/gtk.h>

typedef enum {
  ECH_JOBS_WHOLE,
  ECH_JOBS_RATES, /* jobs per 10,000 people served, which may be fractions */
} EchJobsMode;

#define ECH_TYPE_WORKFORCE_EDITOR (ech_workforce_editor_get_type())
G_DECLARE_FINAL_TYPE(EchWorkforceEditor, ech_workforce_editor, ECH, WORKFORCE_EDITOR, GtkBox)

/* Starts with an empty workforce. */
GtkWidget *ech_workforce_editor_new(EchJobsMode mode);

/* Never NULL; valid until the next edit. */
const EchWorkforce *ech_workforce_editor_get_workforce(EchWorkforceEditor *self);
/* Keeps a reference, and emits nothing. */
void ech_workforce_editor_set_workforce(EchWorkforceEditor *self, const EchWorkforce *workforce);
