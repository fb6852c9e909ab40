/* Saving the project, and asking before its changes are lost. */
#pragma once

#include "app/window/window.h"

typedef void (*EchNextStep)(EchWindow *window, gpointer data);

void ech_save(EchWindow *window);
void ech_save_as(EchWindow *window);

/* Takes the next step once the changes are saved or given up, and never if the user cancels or
 * saving fails. `release` may be NULL. */
void ech_after_saving_changes(EchWindow *window, EchNextStep next, gpointer data,
                              GDestroyNotify release);

/* A name to suggest for a file made from the project; the extension has no dot. */
char *ech_dup_suggested_name(EchWindow *window, const char *extension);
