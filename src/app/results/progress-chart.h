/* How the latest solve's plan and bound closed in on each other. Hidden until there is a story. */
#pragma once

#include "app/session/session.h"

GtkWidget *ech_progress_chart_new(EchSession *session);
