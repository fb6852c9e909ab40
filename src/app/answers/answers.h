/* The questions that a planner is asked about a plan, a page each. */
#pragma once

#include "app/session/session.h"

GtkWidget *ech_answers_new(EchSession *session);
