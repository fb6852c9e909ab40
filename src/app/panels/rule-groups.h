/* The groups of the rules panel. Each appends its lists to a vertical box. */
#pragma once

#include "app/session/session.h"

void ech_add_supply_rules(GtkBox *box, EchSession *session);
void ech_add_workforce_rules(GtkBox *box, EchSession *session);
void ech_add_algorithm_rules(GtkBox *box, EchSession *session);

/* Both append an empty list. A bare one has its name only for screen readers. */
GtkListBox *ech_add_rule_list(GtkBox *box, const char *heading);
GtkListBox *ech_add_bare_rule_list(GtkBox *box, const char *name);
