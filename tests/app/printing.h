/* The real print dialog. */
#pragma once

/* Prints from the dialog to the file that it proposes. Returns the text of the pages. */
char *print_to_file(char *path);
