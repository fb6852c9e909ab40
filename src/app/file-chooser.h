/* Asking the user for a file. */
#pragma once

#include <gtk/gtk.h>

typedef struct {
  const char *title;
  const char *save_as;     /* the name to suggest for a new file; NULL to open one */
  const char *filter_name; /* NULL to offer all files */
  const char *extensions;  /* such as "csv xlsx"; a new file whose name has none gets the first */
  const char *beside;      /* a file in whose folder to start; NULL for the last one chosen */
} EchFileRequest;

/* `path` is NULL when the user cancels. */
typedef void (*EchFileChosen)(gpointer widget, const char *path);

/* Shows the desktop's chooser over the widget's window, and answers if the widget still lives. */
void ech_choose_file(gpointer widget, const EchFileRequest *request, EchFileChosen chosen);
