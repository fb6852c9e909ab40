/* One limit: its values, the rules that detail it, its price and a button that removes it. */
#pragma once

#include "app/session/session.h"
#include "model/rules.h"

#define ECH_TYPE_LIMIT_ROW (ech_limit_row_get_type())
G_DECLARE_FINAL_TYPE(EchLimitRow, ech_limit_row, ECH, LIMIT_ROW, GtkListBoxRow)

EchLimitRow *ech_limit_row_new(EchSession *session, EchRuleId limit);
void ech_limit_row_focus_value(EchLimitRow *self);
/* A sentence, or NULL for none. */
void ech_limit_row_set_price(EchLimitRow *self, const char *price);
