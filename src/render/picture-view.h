/* Pictures of the part of a map that a window shows. */
#pragma once

#include <echelon/picture.h>

/* Whether the extension is a picture's. */
gboolean ech_is_picture_path(const char *path);

/* Shows at least what a map of this size shows in the project's saved view, and without a saved
 * view all the data. A picture that is given no size has the map's shape. */
gboolean ech_picture_write_view(const EchProject *project, const char *path,
                                const EchPictureOptions *options, double width, double height,
                                GError **error);
