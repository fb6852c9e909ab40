#include "io/table/cells/positions.h"

#include "io/table/cells/numbers.h"

#include <math.h>
#include <string.h>

#define MAX_PAIR_BYTES 100
#define MAX_PACKED_BYTES 24
#define MAX_ADDRESS_BYTES 1000

static const char *skip_spaces(const char *text) {
  while (g_unichar_isspace(g_utf8_get_char(text)))
    text = g_utf8_next_char(text);
  return text;
}

/* Steps over the next character, and the spaces after it, if it is one of these. */
static gboolean take(const char **text, const char *characters) {
  if (!**text || !g_utf8_strchr(characters, -1, g_utf8_get_char(*text)))
    return FALSE;
  *text = skip_spaces(g_utf8_next_char(*text));
  return TRUE;
}

static char take_hemisphere(const char **text) {
  static const char *const letters[] = {"NnС北북", "SsЮЈ南남", "EeLВИ东東동", "WwЗ西서", "Oo"};
  for (gsize i = 0; i < G_N_ELEMENTS(letters); i++)
    if (take(text, letters[i])) {
      /* East Asia writes "north latitude" in two characters. */
      take(text, "纬緯经経經위경");
      return letters[i][0];
    }
  return 0;
}

static gboolean take_number(const char **text, double *value, gboolean *has_fraction) {
  char digits[32];
  gsize length = strspn(*text, "0123456789");
  *has_fraction = length > 0 && ((*text)[length] == '.' || (*text)[length] == ',') &&
                  g_ascii_isdigit((*text)[length + 1]);
  if (*has_fraction)
    length += 1 + strspn(*text + length + 1, "0123456789");
  if (length == 0 || length >= sizeof digits)
    return FALSE;
  g_strlcpy(digits, *text, length + 1);
  *value = g_ascii_strtod(g_strdelimit(digits, ",", '.'), NULL);
  *text = skip_spaces(*text + length);
  return TRUE;
}

static gboolean take_sexagesimal(const char **text, double *degrees) {
  static const char *const units[] = {"°º˚dD:度도", "'′’´`m:分분", "\"″”“'′’´秒초"};
  gboolean has_fraction = FALSE, lettered = FALSE;
  double part = 0, per_degree = 1;
  *degrees = 0;
  for (int i = 0; i < 3 && !has_fraction; i++, per_degree *= 60) {
    if (!take_number(text, &part, &has_fraction))
      return i > 0;
    if (i > 0 && part > 60)
      return FALSE;
    *degrees += part / per_degree;
    lettered |= **text == 'm';
    take(text, units[i]);
    /* Seconds may be two apostrophes; an "s" is south unless the minutes had an "m". */
    if (i == 2)
      take(text, lettered ? "s" : "'′’´");
  }
  return TRUE;
}

/* Charts and gazetteers write 44-48-14N, 444814N and 0202754E. Only the letter tells these from
 * dates and codes. Copies such a cell with spaces between its parts. */
static gboolean unpack_angle(const char *text, char spaced[MAX_PACKED_BYTES + 3]) {
  gsize length = strlen(text), digits = strspn(text, "0123456789");
  if (digits == 0 || length >= MAX_PACKED_BYTES || !strchr("NSEW", text[length - 1]))
    return FALSE;
  if (text[digits] == '-') {
    g_strlcpy(spaced, text, MAX_PACKED_BYTES);
    g_strdelimit(spaced, "-", ' ');
    return TRUE;
  }
  int degrees = strchr("NS", text[length - 1]) ? 2 : 3, rest = (int)digits - degrees;
  if (rest != 2 && rest != 4)
    return FALSE;
  g_snprintf(spaced, MAX_PACKED_BYTES + 3, "%.*s %.*s %s", degrees, text, rest - 2, text + degrees,
             text + digits - 2);
  return TRUE;
}

gboolean ech_parse_coordinate(const char *text, EchNotation notation, EchCoordinate *coordinate) {
  *coordinate = (EchCoordinate){0};
  if (ech_parse_number(text, notation.decimal_mark, &coordinate->value) &&
      !g_str_has_suffix(text, "'"))
    return TRUE;
  char spaced[MAX_PACKED_BYTES + 3];
  text = unpack_angle(text, spaced) ? spaced : skip_spaces(text);
  char hemisphere = take_hemisphere(&text);
  gboolean negative = take(&text, "-−–");
  take(&text, "+");
  if (!take_sexagesimal(&text, &coordinate->value))
    return FALSE;
  if (!hemisphere)
    hemisphere = take_hemisphere(&text);
  if (negative && (hemisphere == 'N' || hemisphere == 'E'))
    return FALSE;
  if (negative || hemisphere == 'S' || hemisphere == 'W' ||
      (hemisphere == 'O' && !notation.o_is_east))
    coordinate->value = -coordinate->value;
  coordinate->hemisphere = hemisphere;
  coordinate->is_angle = TRUE;
  return !*text;
}

static gboolean is_latitude(const EchCoordinate *coordinate) {
  return coordinate->hemisphere == 'N' || coordinate->hemisphere == 'S';
}

/* "44,8" and "1 234" are one number each, so a weak separator needs more than whole numbers. */
static EchShape parse_halves(const char *left, const char *right, gboolean weak,
                             EchNotation notation, EchPoint *point) {
  EchCoordinate first, second;
  notation.decimal_mark = strchr(left, '.') ? '.' : ',';
  if (!ech_parse_coordinate(left, notation, &first) ||
      !ech_parse_coordinate(right, notation, &second) || !first.hemisphere != !second.hemisphere)
    return ECH_SHAPE_NONE;
  if (weak && !(strpbrk(left, ".,") && strpbrk(right, ".,")) &&
      !(first.is_angle && second.is_angle))
    return ECH_SHAPE_NONE;
  if (first.hemisphere && is_latitude(&first) == is_latitude(&second))
    return ECH_SHAPE_NONE;
  *point = is_latitude(&first) ? (EchPoint){second.value, first.value}
                               : (EchPoint){first.value, second.value};
  return first.hemisphere ? ECH_SHAPE_POINT : ECH_SHAPE_PAIR;
}

static EchShape parse_pair(const char *text, EchNotation notation, EchPoint *point) {
  char copy[MAX_PAIR_BYTES];
  double number = 0;
  if (g_strlcpy(copy, text, sizeof copy) >= sizeof copy || ech_parse_number(text, '.', &number))
    return ECH_SHAPE_NONE;
  char *pair = g_strstrip(g_strdelimit(copy, "()[]", ' '));
  for (const char *separator = ";|/, "; *separator; separator++) {
    for (char *cut = strchr(pair, *separator); cut; cut = strchr(cut + 1, *separator)) {
      gboolean weak = *cut == ' ' || *cut == '/' || (*cut == ',' && cut[1] != ' ');
      *cut = '\0';
      EchShape shape = parse_halves(pair, cut + 1, weak, notation, point);
      *cut = *separator;
      if (shape != ECH_SHAPE_NONE)
        return shape;
    }
  }
  return ECH_SHAPE_NONE;
}

/* Survey apps and KML add a height, and the former an accuracy too. */
static EchShape parse_with_height(const char *text, EchPoint *point) {
  double numbers[4];
  guint count = 0;
  for (text += strspn(text, "([ "); *text && count < G_N_ELEMENTS(numbers); count++) {
    char *end = NULL;
    numbers[count] = g_ascii_strtod(text, &end);
    if (end == text || !isfinite(numbers[count]) || !strchr(" ,;)]", *end) ||
        (count < 2 && !memchr(text, '.', end - text)))
      return ECH_SHAPE_NONE;
    text = end + strspn(end, " ,;)]");
  }
  if (*text || count < 3)
    return ECH_SHAPE_NONE;
  *point = (EchPoint){numbers[0], numbers[1]};
  return ECH_SHAPE_PAIR;
}

#define DEGREES "(-?\\d{1,3}\\.\\d+)"
#define LABELLED(word) "\\b(?:" word ")\\W{1,4}?" DEGREES

/* Each finds a latitude and then a longitude, in a map's link or after their names. */
static gpointer compile_patterns(gpointer data) {
  static const char *const sources[] = {
      "(?:^geo:|/@|[?&](?:q|ll|query)=)" DEGREES "(?:,|%2C)\\s?" DEGREES,
      "^(?=.*" LABELLED("m?lat|latitude") ")(?=.*" LABELLED("m?lon|lng|long|longitude") ")",
  };
  static GRegex *patterns[G_N_ELEMENTS(sources) + 1];
  for (gsize i = 0; i < G_N_ELEMENTS(sources); i++)
    patterns[i] = g_regex_new(sources[i], G_REGEX_CASELESS | G_REGEX_DOTALL | G_REGEX_RAW, 0, NULL);
  return patterns;
}

static EchShape parse_labelled(const char *text, EchPoint *point) {
  static GOnce once = G_ONCE_INIT;
  for (GRegex **pattern = g_once(&once, compile_patterns, NULL); *pattern; pattern++) {
    g_autoptr(GMatchInfo) match = NULL;
    if (g_regex_match(*pattern, text, 0, &match)) {
      g_auto(GStrv) parts = g_match_info_fetch_all(match);
      *point = (EchPoint){g_ascii_strtod(parts[2], NULL), g_ascii_strtod(parts[1], NULL)};
      return ECH_SHAPE_POINT;
    }
  }
  return ECH_SHAPE_NONE;
}

static EchShape parse_bare(const char *text, EchNotation notation, EchPoint *point) {
  EchShape shape = ech_parse_geometry(text, notation.in_degrees, point);
  if (shape == ECH_SHAPE_NONE)
    shape = parse_pair(text, notation, point);
  return shape != ECH_SHAPE_NONE ? shape : parse_with_height(text, point);
}

/* Open data portals put the position after the address: in brackets, or on a line of its own. */
static EchShape parse_after_address(const char *text, EchNotation notation, EchPoint *point) {
  const char *starts[] = {strstr(text, "POINT"), strrchr(text, '('), strrchr(text, '['),
                          strrchr(text, '\n')};
  for (gsize i = 0; i < G_N_ELEMENTS(starts); i++) {
    /* Whole numbers would be those of houses. */
    if (!starts[i] || starts[i] == text || !(strchr(starts[i], '.') || strstr(starts[i], "°")))
      continue;
    EchShape shape = parse_bare(skip_spaces(starts[i]), notation, point);
    if (shape == ECH_SHAPE_PAIR || shape == ECH_SHAPE_POINT)
      return shape;
  }
  return ECH_SHAPE_NONE;
}

/* One corner of such a shape must not pass for a position. */
static gboolean is_broken_geometry(const char *text) {
  const char *bracket = strchr(text, '(');
  gboolean has_keyword =
      bracket && bracket > text && text + strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ ") == bracket &&
      (strstr(text, "POINT") || strstr(text, "LINESTRING") || strstr(text, "POLYGON"));
  return has_keyword || strchr("([", *text) || strstr(text, "SRID=") ||
         strstr(text, "coordinates\"");
}

EchShape ech_parse_position(const char *text, EchNotation notation, EchPoint *point) {
  EchShape shape = parse_bare(text, notation, point);
  if (shape != ECH_SHAPE_NONE || !strpbrk(text, "0123456789") || strlen(text) > MAX_ADDRESS_BYTES ||
      is_broken_geometry(text))
    return shape;
  shape = parse_after_address(text, notation, point);
  return shape != ECH_SHAPE_NONE || !strchr(text, '.') ? shape : parse_labelled(text, point);
}
