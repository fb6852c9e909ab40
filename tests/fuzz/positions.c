#include "io/table/cells/positions.h"

#include "io/table/cells/numbers.h"
#include "target.h"

#include <math.h>

void fuzz_add_seeds(GPtrArray *seeds) {
  static const char *const texts[] = {
      "-1.234.567,5 €",
      "102°17'45.768\" W",
      "N 44 48,5 E 20 27,5",
      "(39.478; -0.364)",
      "444814N 020-27-54E",
      "POLYGON ((0 80,120 85,-120 80,0 80))",
      "SRID=4326;MULTIPOLYGON (((0 0,8 0,8 8,0 8,0 0),(1 1,5 1,5 7,1 1)),((9 9,10 9,9 9)))",
      "{\"type\":\"LineString\",\"coordinates\":[[1,2,3],[4.5e1,-6]]}",
      NULL,
  };
  fuzz_add_texts(seeds, texts);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  g_autofree char *text = g_utf8_make_valid(size ? (const char *)data : "", (gssize)size);
  EchNotation notation = {size % 2 ? '.' : ',', size % 3 == 0, size % 5 < 2};
  EchMarkVotes votes = {0};
  ech_mark_votes_add(&votes, text);
  EchCoordinate coordinate;
  EchPoint point = {0, 0};
  gboolean is_coordinate = ech_parse_coordinate(text, notation, &coordinate);
  gboolean is_position = ech_parse_position(text, notation, &point) != ECH_SHAPE_NONE;
  g_assert_true(!is_coordinate || isfinite(coordinate.value));
  g_assert_true(isfinite(point.x) && isfinite(point.y));
  fuzz_n_accepted += is_coordinate || is_position;
  return 0;
}
