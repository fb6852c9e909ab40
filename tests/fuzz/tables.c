#include "target.h"

#include <echelon/import.h>
#include <math.h>

void fuzz_add_seeds(GPtrArray *seeds) {
  static const char *const texts[] = {
      "id,name,lat,lon,population\n01,\"A, \"\"b\"\"\nc\",44.5,20.25,100\n02,D,45,21,1.234\n",
      "Titel\r\nOrt;EWZ;Lage;\r\n;;Breite;L\xe4nge\r\nK\xf6ln;1.200;50,9;6,9\r\nSumme;1.200;;\r\n",
      "name\tgeom\tlevel\tstatus\tfixed_cost\nA\tPOLYGON ((1 1,3 1,3 3,1 1))\t2\texisting\t5\n",
      "\xef\xbb\xbfНасеље|Координате|Тип\nНиш|43°19'N 21°54'E|Болница\nБор|44.07, 22.1|Дом\n",
      "x y weight\n0 0 1\n3 4 2\n",
      "Niš;43,321;21,896;100\nBor;44,075;22,096;50\n",
      "grade,Mon,Tue,Wed,Thu,Fri,Sat,Sun\nNurse,1,2,3,4,5,6,7\nAide,1,1,1,1,1,,-\n",
      "grade,pattern,days,hours,cost\n1,5x8,5,8,300\n2,4x10,4,10,250.5\n",
      "Role,Shift,Mon-Fri,Weekend\nRN,Night 22:00-06:00,1,2\n,7am-3pm,3,4\n,Total,4,6\n",
      "Role,Mon Day,Mon Night,Tue Day,Tue Night,Wed Day,Wed Night,Thu,Fri\nRN,1,2,3,4,5,6,7,8\n",
      "Day,RN (early),RN (late)\nMon,1,2\nTue,1,2\nWed to Fri,3,4\nSat,1,\n",
      "Band,pattern,cost,shifts,available\n6,3x12,900,Early+Late,4\n2,5x8,480,no nights,\n",
      NULL,
  };
  fuzz_add_texts(seeds, texts);
}

static void check_places(const EchPlaces *places) {
  gboolean on_globe = ech_places_get_space(places) == ECH_SPACE_GLOBE;
  for (guint i = 0; i < ech_places_get_count(places); i++) {
    const EchPlace *place = ech_places_get(places, i);
    g_assert_true(isfinite(place->at.x) && isfinite(place->at.y));
    g_assert_true(!on_globe || (fabs(place->at.x) <= 180 && fabs(place->at.y) <= 90));
    g_assert_true(place->weight >= 0 && place->fixed_cost >= 0 && place->level <= ECH_MAX_LEVELS);
    g_assert_true(*place->id && g_utf8_validate(place->id, -1, NULL));
    g_assert_cmpint(ech_places_find(places, place->id), ==, (int)i);
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
  g_autoptr(EchImportOptions) options = ech_import_options_new(ECH_TABLE_UNKNOWN);
  g_autoptr(GError) error = NULL;
  g_autoptr(EchImport) import = ech_import_preview_bytes(bytes, "fuzz", options, NULL, &error);
  g_assert_true(!import != !error);
  const char *message = error ? error->message : NULL;
  if (import)
    fuzz_n_accepted += ech_import_get_question(import, &message) == ECH_ASK_NOTHING;
  g_assert_true(!message || g_utf8_validate(message, -1, NULL));
  if (import && ech_import_get_places(import))
    check_places(ech_import_get_places(import));

  /* The same bytes as another kind of table, which they were never meant to be. */
  ech_import_options_set_kind(options, size % ECH_TABLE_UNKNOWN);
  ech_import_options_set_positions_optional(options, size % 3 == 0);
  if (size % 5 == 0)
    g_assert_true(ech_import_options_parse_filter(options, "1!=x", NULL));
  g_autoptr(EchImport) forced = ech_import_preview_bytes(bytes, "fuzz", options, NULL, NULL);
  if (forced && ech_import_get_places(forced))
    check_places(ech_import_get_places(forced));
  return 0;
}
