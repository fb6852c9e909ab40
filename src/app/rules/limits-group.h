/* The limits that a project has, and the menu that adds one. */
#pragma once

#include "app/session/session.h"

GtkWidget *ech_limits_group_new(EchSession *session);
