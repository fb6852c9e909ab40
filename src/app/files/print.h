/* Prints the report through the desktop's print dialog. */
#pragma once

#include "app/window/window.h"

void ech_print(EchWindow *window);
