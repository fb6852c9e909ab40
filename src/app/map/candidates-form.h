/* The popover that makes candidate sites from the demand, or on a grid. */
#pragma once

#include "app/session/session.h"

GtkWidget *ech_candidates_form_new(EchSession *session);
