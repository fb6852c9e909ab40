/* Writes the project as a report, a picture or a data file. */
#pragma once

#include "app/window/window.h"

/* Asks for a name and writes in the background. The extension is a format's, with its dot. */
void ech_export(EchWindow *window, const char *extension);
/* Opens a file in the desktop's program for it, which can print it. */
void ech_show_file(EchWindow *window, const char *path);
