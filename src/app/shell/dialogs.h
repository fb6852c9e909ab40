/* The window's small dialogs. */
#pragma once

#include "app/window/window.h"

/* Shows any GtkWindow as a modal dialog that goes with its parent. */
void ech_present_dialog(EchWindow *window, gpointer dialog);

void ech_show_preferences(EchWindow *window);
void ech_show_about(EchWindow *window);
void ech_show_rename_dialog(EchWindow *window);
