/* A line of the list of open sites or hired staff. */
#pragma once

#include "app/session/session.h"

#define ECH_TYPE_RESULT_ROW (ech_result_row_get_type())
G_DECLARE_FINAL_TYPE(EchResultRow, ech_result_row, ECH, RESULT_ROW, GtkBox)

GtkWidget *ech_result_row_new(EchSession *session);
/* Level 0 has no symbol. The subtitle and the value may be NULL, and a fullness of NAN hides the
 * gauge. */
void ech_result_row_show(EchResultRow *self, guint level, const char *title, const char *subtitle,
                         const char *value, double fullness);
