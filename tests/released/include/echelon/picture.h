/* A project's map or week grid as a picture, with title, legend, scale and credits. No display is
 * needed. */
#pragma once

#include <echelon/project.h>
#include <echelon/streets.h>

G_BEGIN_DECLS

#define ECH_PICTURE_MIN_SIZE 200
#define ECH_PICTURE_MAX_SIZE 10000

/* All zero gives a light picture of a usual size, fitted to the data. */
typedef struct {
  guint width, height; /* in pixels; text and symbols grow with a large picture */
  gboolean dark, miles;
  const EchStreets *streets; /* may be NULL */
} EchPictureOptions;

/* Both are atomic: a failure leaves no half file and spoils no old one. `options` may be NULL. */
gboolean ech_picture_write_png(const EchProject *project, const char *path,
                               const EchPictureOptions *options, GError **error);
gboolean ech_picture_write_svg(const EchProject *project, const char *path,
                               const EchPictureOptions *options, GError **error);

G_END_DECLS
