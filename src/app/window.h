/* One project's window. */
#pragma once

#include "app/session.h"

#include <adwaita.h>

#define ECH_TYPE_WINDOW (ech_window_get_type())
G_DECLARE_FINAL_TYPE(EchWindow, ech_window, ECH, WINDOW, AdwApplicationWindow)

EchWindow *ech_window_new(GtkApplication *application);
EchSession *ech_window_get_session(EchWindow *self);
