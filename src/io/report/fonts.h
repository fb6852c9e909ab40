/* The fonts that an export needs. */
#pragma once

#include <echelon/project.h>

/* Names the font packages that a report at this path lacks. NULL if it lacks none, as a format that
 * draws no text never does. */
char *ech_report_dup_font_note(const EchProject *project, const char *path);
