/* Days and shifts as tables write them: "Mon-Fri", "Weekend", "Tue Night", "07:00–15:00". */
#pragma once

#include <echelon/workforce.h>

#define ECH_EVERY_DAY ((1U << ECH_DAYS) - 1)

/* The folded names of the days, in the language in which the texts name most. */
GStrv ech_choose_week(const char *const *texts, guint n_texts);
/* A bit for each day that the text names, Monday lowest. `rest`, if not NULL, gets the other words.
 */
guint ech_parse_days(GStrv week, const char *text, char **rest);

/* The words of the text that name a shift or its hours, or NULL. `rest`, if not NULL, gets the
 * others. */
char *ech_extract_shift(const char *text, char **rest);
/* Whether the whole text is a well-known shift, or hours of the day. */
gboolean ech_is_shift_name(const char *text);
/* The first time of day in the text, in minutes; -1 without one. */
int ech_parse_start(const char *text);
/* The text without the words that the other has too, and the words that both have. */
char *ech_drop_words(const char *text, const char *other);
char *ech_shared_words(const char *text, const char *other);

/* The shift that a name stands for, whatever its case, its plural or a word such as "shift"; or -1.
 */
int ech_workforce_find_shift(const EchWorkforce *workforce, const char *name);
/* The shifts that a contract's word stands for, as bits: "Days" may be all but the nights. */
guint ech_workforce_match_shifts(const EchWorkforce *workforce, const char *name);
/* When a shift of this name starts, in minutes, by its hours or by custom; -1 when it does not say.
 */
int ech_shift_guess_start(const char *name);
gboolean ech_shift_is_night(const char *name, int start);
