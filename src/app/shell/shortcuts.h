/* The window that lists the keyboard shortcuts. */
#pragma once

#include "app/window/window.h"

void ech_show_shortcuts(EchWindow *window);
