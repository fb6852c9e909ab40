/* The goal, counts, limits and radii of a coverage project. */
#pragma once

#include "app/session/session.h"

void ech_add_coverage_rules(GtkBox *box, EchSession *session);
