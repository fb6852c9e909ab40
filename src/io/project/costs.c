/* A table of travel costs in a project file. */
#include "io/project/format.h"
#include "model/land.h"

#include <math.h>
#include <stdlib.h>

/* Follows the links among a path's folders, so that ".." means the same when it is read. */
static GStrv split_real_path(const char *folder, const char *name) {
  g_autofree char *real = realpath(folder, NULL);
  g_autofree char *absolute = g_canonicalize_filename(real ? real : folder, NULL);
  g_autofree char *whole = g_build_filename(absolute, name, NULL);
  return g_strsplit(whole, G_DIR_SEPARATOR_S, -1);
}

static char *make_relative(const char *path, const char *folder) {
  g_autofree char *parent = g_path_get_dirname(path), *name = g_path_get_basename(path);
  g_auto(GStrv) to = split_real_path(parent, name);
  g_auto(GStrv) from = split_real_path(folder, "project");
  guint shared = 0;
  while (from[shared + 1] && to[shared + 1] && g_str_equal(from[shared], to[shared]))
    shared++;
  GString *relative = g_string_new(NULL);
  for (guint i = shared; from[i + 1]; i++)
    g_string_append(relative, ".." G_DIR_SEPARATOR_S);
  g_autofree char *rest = g_strjoinv(G_DIR_SEPARATOR_S, to + shared);
  return g_string_free(g_string_append(relative, rest), FALSE);
}

static char *make_absolute(const char *path, const char *folder) {
  g_autofree char *real = realpath(folder, NULL);
  g_autofree char *absolute = g_canonicalize_filename(real ? real : folder, NULL);
  return g_canonicalize_filename(path, absolute);
}

static void write_rows(GVariantBuilder *record, const EchCostTable *table) {
  const EchPlaces *sites = ech_cost_table_get_places(table, ECH_ROLE_SITES);
  gsize n_rows = 2 * (gsize)ech_places_get_count(sites), total = 0;
  guint32 *lengths = g_new(guint32, n_rows);
  for (gsize row = 0; row < n_rows; row++) {
    ech_cost_table_get_row(table, row / 2, row % 2, &lengths[row]);
    total += lengths[row];
  }
  guint32 *targets = g_new(guint32, total);
  double *values = g_new(double, total);
  for (gsize row = 0, at = 0; row < n_rows; row++) {
    guint count;
    const EchCost *costs = ech_cost_table_get_row(table, row / 2, row % 2, &count);
    for (guint i = 0; i < count; i++, at++) {
      targets[at] = costs[i].to;
      values[at] = costs[i].cost;
    }
  }
  ech_record_put_array(record, "lengths", "au", lengths, n_rows * sizeof *lengths);
  ech_record_put_array(record, "targets", "au", targets, total * sizeof *targets);
  ech_record_put_array(record, "costs", "ad", values, total * sizeof *values);
}

static void write_traveller(GVariantBuilder *record, const EchTraveller *traveller) {
  if (traveller->mode != ECH_USUAL_TRAVELLER.mode)
    ech_record_put(record, "mode", "t", (guint64)traveller->mode);
  if (traveller->ferry_wait != ECH_USUAL_TRAVELLER.ferry_wait)
    ech_record_put(record, "ferry-wait", "d", traveller->ferry_wait);
  if (traveller->turn_out != ECH_USUAL_TRAVELLER.turn_out)
    ech_record_put(record, "turn-out", "d", traveller->turn_out);
}

static void write_path(GVariantBuilder *record, const char *path, const char *folder) {
  g_autofree char *relative = path && folder ? make_relative(path, folder) : NULL;
  if (path)
    ech_record_put(record, relative ? "relative-path" : "path", "^ay", relative ? relative : path);
}

/* Its path is the elevation model's. */
static void write_land(GVariantBuilder *record, const EchLand *land, const char *folder) {
  GVariantBuilder part = ECH_RECORD_INIT, classes = ECH_LIST_INIT;
  for (guint i = 0; i < land->classes->len; i++) {
    const EchLandClass *item = ech_land_get_class(land, i);
    GVariantBuilder entry = ECH_RECORD_INIT;
    ech_record_put(&entry, "code", "d", (double)item->code);
    ech_record_put(&entry, "label", "s", item->label);
    ech_record_put(&entry, "speed", "d", item->speed);
    ech_record_put(&entry, "walks", "b", item->walks);
    g_variant_builder_add_value(&classes, g_variant_builder_end(&entry));
  }
  ech_record_put(&part, "cover", "b", land->is_cover);
  ech_record_put(&part, "classes", "a" ECH_RECORD_TYPE, &classes);
  write_path(&part, land->elevation, folder);
  ech_record_put(record, "land", ECH_RECORD_TYPE, &part);
}

void ech_write_costs(GVariantBuilder *record, gconstpointer part, EchSharedParts *parts) {
  const EchCostOrigin *origin = ech_cost_table_get_origin(part);
  /* A matrix is never read again, so it needs no finding once the folder has moved. */
  write_path(record, origin->path, ech_costs_are_searched(origin) ? parts->folder : NULL);
  if (ech_cost_table_get_land(part))
    write_land(record, ech_cost_table_get_land(part), parts->folder);
  ech_record_put(record, "source", "t", (guint64)origin->source);
  ech_record_put(record, "unit", "t", (guint64)origin->unit);
  ech_record_put(record, "direction", "t", (guint64)origin->direction);
  ech_record_put_numbers(record, "speeds", origin->speeds, ECH_N_ROAD_CLASSES);
  ech_record_put(record, "limit", "d", origin->limit);
  ech_record_put_index(record, "demand",
                       ech_share_places(parts, ech_cost_table_get_places(part, ECH_ROLE_DEMAND)));
  ech_record_put_index(record, "sites",
                       ech_share_places(parts, ech_cost_table_get_places(part, ECH_ROLE_SITES)));
  write_traveller(record, ech_cost_table_get_traveller(part));
  write_rows(record, part);
}

static gboolean read_rows(EchRecord *record, EchCostTable *table) {
  gsize n_rows, total, n_values, at = 0;
  const guint32 *lengths = ech_record_get_array(record, "lengths", "au", sizeof *lengths, &n_rows);
  const guint32 *targets = ech_record_get_array(record, "targets", "au", sizeof *targets, &total);
  const double *values = ech_record_get_array(record, "costs", "ad", sizeof *values, &n_values);
  gsize counts[2];
  for (EchRole role = 0; role < 2; role++)
    counts[role] = ech_places_get_count(ech_cost_table_get_places(table, role));
  if (n_rows != 2 * counts[ECH_ROLE_SITES] || n_values != total)
    return FALSE;

  g_autofree EchCost *costs = g_new(EchCost, MAX(counts[0], counts[1]));
  for (gsize row = 0; row < n_rows; row++) {
    EchRole role = row % 2;
    if (lengths[row] > total - at)
      return FALSE;
    /* Rising targets below the count cannot overrun `costs`. */
    for (guint i = 0; i < lengths[row]; i++, at++) {
      if (targets[at] >= counts[role] || (i > 0 && targets[at] <= targets[at - 1]) ||
          !(values[at] >= 0))
        return FALSE;
      costs[i] = (EchCost){targets[at], values[at]};
    }
    if (lengths[row] > 0)
      ech_cost_table_set_row(table, row / 2, role, costs, lengths[row]);
  }
  return at == total;
}

static char *read_path(EchRecord *record, const char *folder) {
  GVariant *plain = ech_record_get(record, "path", "ay");
  GVariant *relative = ech_record_get(record, "relative-path", "ay");
  const char *path = relative ? g_variant_get_bytestring(relative)
                     : plain  ? g_variant_get_bytestring(plain)
                              : "";
  if (!*path)
    return NULL;
  if (!folder)
    return g_strdup(path);
  /* Version 1 kept a path as it was typed, which was often from the project's folder. */
  g_autofree char *beside = make_absolute(path, folder);
  return relative || (!g_path_is_absolute(path) && g_file_test(beside, G_FILE_TEST_EXISTS))
             ? g_steal_pointer(&beside)
             : g_strdup(path);
}

static double read_wait(EchRecord *record, const char *key, double usual) {
  double minutes = ech_record_get_number(record, key, usual);
  return ech_record_expect(record, minutes >= 0 && minutes <= ECH_MAX_WAIT_MINUTES) ? minutes
                                                                                    : usual;
}

static void read_traveller(EchRecord *record, EchCostTable *table) {
  EchTraveller traveller = ECH_USUAL_TRAVELLER;
  traveller.mode = ech_record_get_whole(record, "mode", ECH_N_TRAVEL_MODES - 1, traveller.mode);
  traveller.ferry_wait = read_wait(record, "ferry-wait", traveller.ferry_wait);
  traveller.turn_out = read_wait(record, "turn-out", traveller.turn_out);
  ech_cost_table_set_traveller(table, &traveller);
}

static void read_land(EchRecord *record, EchCostTable *table, const char *folder) {
  g_auto(EchRecord) part = ech_record_get_record(record, "land");
  g_autoptr(EchLand) land = ech_land_new(ech_record_get_flag(&part, "cover"));
  land->elevation = read_path(&part, folder);
  const GPtrArray *classes = ech_record_get_list(&part, "classes");
  for (guint i = 0; i < classes->len; i++) {
    g_auto(EchRecord) entry = ech_record_open(record->state, classes->pdata[i]);
    double code = ech_record_get_number(&entry, "code", NAN);
    double speed = ech_record_get_number(&entry, "speed", 0);
    const char *label = ech_record_get_text(&entry, "label");
    gboolean walks = ech_record_get_flag(&entry, "walks");
    if (ech_record_expect(&entry, i < ECH_MAX_LAND_CLASSES && fabs(code) <= ECH_MAX_LAND_CODE &&
                                      speed >= 0 && speed <= ECH_MAX_LAND_SPEED))
      ech_land_add_class(land, (int)code, label, speed, walks);
  }
  ech_record_expect(record, ech_cost_table_get_origin(table)->unit == ECH_UNIT_MINUTES);
  ech_cost_table_set_land(table, land);
}

gpointer ech_read_costs(EchRecord *record, const EchSharedParts *parts) {
  EchCostOrigin origin = {
      ech_record_get_whole(record, "source", ECH_COSTS_LAND, 0),
      .unit = ech_record_get_whole(record, "unit", ECH_UNIT_MINUTES, 0),
      .direction = ech_record_get_whole(record, "direction", ECH_TRAVEL_TO_SITE, 0),
      .limit = ech_record_get_number(record, "limit", INFINITY),
  };
  g_autofree char *path = read_path(record, ech_costs_are_searched(&origin) ? parts->folder : NULL);
  origin.path = path;
  ech_record_get_amounts(record, "speeds", origin.speeds, ECH_N_ROAD_CLASSES);
  ech_record_expect(record, origin.limit >= 0 && (origin.source != ECH_COSTS_ROADS ||
                                                  origin.unit != ECH_UNIT_PLAIN));
  EchCostTable *table = ech_cost_table_new(&origin);
  read_traveller(record, table);
  if (origin.source == ECH_COSTS_LAND)
    read_land(record, table, parts->folder);
  for (EchRole role = 0; role < 2; role++) {
    int index = ech_record_get_index(record, role == ECH_ROLE_SITES ? "sites" : "demand",
                                     parts->places->len);
    if (ech_record_expect(record, index != ECH_NO_PART))
      ech_cost_table_set_places(table, role, parts->places->pdata[index]);
  }
  ech_record_expect(record, read_rows(record, table));
  return table;
}
