#include "checks.h"

static void test_languages(void) {
  static const char *const headers[] = {
      " NAME ; Latitude (deg) ;LONGITUDE;Area;Total Population",
      "Насеље;Географска ширина;Географска дужина;Површина;Број становника",
      "Naselje;Geografska širina;Geografska dužina;Površina;Broj stanovnika",
      "Gemeinde;Breitengrad;Längengrad;Fläche;Gesamtbevölkerung",
      "nom_commune;latitude_mairie;longitude_mairie;superficie;population_municipale",
      "Comune;Latitudine;Longitudine;Densità abitanti;Popolazione residente",
      "Miejscowość;Szerokość geograficzna;Długość geograficzna;Powierzchnia;Liczba ludności",
      "Název obce;Zeměpisná šířka;Zeměpisná délka;Výměra;Počet obyvatel",
      "Город;Широта;Долгота;Площадь;Численность населения",
      "Όνομα;Γεωγραφικό πλάτος;Γεωγραφικό μήκος;Έκταση;Πληθυσμός",
      "Plaats;Breedtegraad;Lengtegraad;Oppervlakte;Aantal inwoners",
      "placeName;decimalLatitude;decimalLongitude;pop2010;pop2020",
      "name;POINT_Y;POINT_X;pop_female;pop",
      "اسم القرية;خط العرض;خط الطول;عدد الأسر;إجمالي عدد السكان 2017",
      "نام روستا;عرض جغرافيايي;طول جغرافیایی;جمعیت مرد;جمعیت کل",
      "村庄名称;中心点纬度;中心点经度;男性人口;2020年常住人口（人）",
      "村里名稱;緯度;經度;人口密度;人口數",
      "町丁目名;緯度;経度;65歳以上人口;人口総数",
      "행정동명;위도;경도;세대당 인구;총인구수(명)",
      "गाँव का नाम;अक्षांश;देशांतर;महिला जनसंख्या;कुल जनसंख्या",
      "গ্রামের নাম;অক্ষাংশ;দ্রাঘিমাংশ;খানা;মোট জনসংখ্যা",
      "ชื่อหมู่บ้าน;ละติจูด;ลองจิจูด;จำนวนประชากรชาย;จำนวนประชากรทั้งหมด",
      "Tên xã;Vĩ độ;Kinh độ;Mật độ dân số;Tổng dân số",
      "Ten xa;Vi do;Kinh do;So ho;Dan so",
      "Jina la kijiji;Latitudo;Longitudo;Idadi ya kaya;Idadi ya watu",
      "Nama Kelurahan;Garis Lintang;Garis Bujur;Kepadatan Penduduk;Jumlah Penduduk (jiwa)",
      "Mahalle Adı;Enlem;Boylam;Erkek Nüfus;Toplam Nüfus",
      "שם יישוב;קו רוחב;קו אורך;שטח;אוכלוסייה",
      "LSOA21NM;LAT;LONG;Females;All ages",
      "Name;lat;lon;TOT_M;TOT_P",
      "NAME;INTPTLAT;INTPTLON;B01003_001M;B01003_001E",
      "სახელი;ა;ბ;გ;დ\n#loc+name;#geo+lat;#geo+lon;#population+f;#population",
      "#adm3+name;#geo +lat;#geo +lon;#inneed+hh;#inneed+ind",

  };
  for (gsize i = 0; i < G_N_ELEMENTS(headers); i++) {
    g_autofree char *text =
        g_strconcat(headers[i], "\nA;44,8125;20,4612;7;100\nB;45,2671;19,8335;9;50\n", NULL);
    g_autoptr(EchImport) import = read_text(text, NULL);
    assert_totals(import, 2, 150);
    assert_at(import, 0, 20.4612, 44.8125);
    g_assert_cmpstr(get_place(import, 1)->name, ==, "B");
  }
}

static void test_by_values(void) {
  g_autoptr(EchImport) import =
      read_text("სახელი,გრძედი,განედი,რიცხვი\nA,139.6917,35.6895,9\nB,135.5023,34.6937,3\n", NULL);
  assert_totals(import, 2, 12);
  assert_at(import, 0, 139.6917, 35.6895);
  g_assert_true(has_note(import, "from their values"));
  assert_refused("Ward,Birth rate,Death rate\nA,44.8125,20.4612\nB,45.2671,19.8335\n", NULL,
                 "*No columns of latitude*");
  assert_refused("Ward,Literacy,Stunting\nA,84.8125,20.4612\nB,45.2671,39.8335\n", NULL,
                 "*No columns of latitude*");
  assert_refused("Ward,Gini,Poverty\nA,0.4125,0.2612\nB,0.3671,0.1335\n", NULL,
                 "*No columns of latitude*");
}

static void test_sole_amount(void) {
  g_autoptr(EchImport) import = read_text("No,lat,lon,Elevation,Year,Ward,Births\n1,44.5,20.5,120,"
                                          "2020,011,30\n2,44.6,20.6,340,2020,015,12\n",
                                          NULL);
  assert_totals(import, 2, 42);
  g_assert_true(has_note(import, "only column of amounts"));
  g_assert_true(has_note(import, "not used: “No”, “Elevation”, “Year”, “Ward”."));
  g_autoptr(EchImport) two =
      read_text("lat,lon,Births,Deaths\n44.5,20.5,30,7\n44.6,20.6,12,9\n", NULL);
  assert_totals(two, 2, 2);
  g_assert_true(has_note(two, "each place counts as 1") && has_note(two, "“Births”, “Deaths”"));
}

static void test_labels(void) {
  g_autoptr(EchImport) sparse = read_text(
      "name,Facility title,lat,lon\n,A,44,20\n,B,44,21\n,C,45,20\n,D,45,21\n,E,45,22\nX,F,44,22\n",
      NULL);
  g_assert_cmpstr(get_place(sparse, 0)->name, ==, "A");
  g_autoptr(EchImport) frame =
      read_text(",Sector,lat,lon,patients\n0,LN1 1,53,1,30\n1,LN1 2,53,2,80\n", NULL);
  g_assert_cmpstr(get_place(frame, 1)->id, ==, "1");
  g_assert_cmpstr(get_place(frame, 1)->name, ==, "LN1 2");
}

static void test_no_data_codes(void) {
  g_autoptr(EchImport) import =
      read_text("name,lat,lon,population\nA,19.4,-99,-666666666\nB,19.5,-99.1,-99997\nC,19.6,-99.2,"
                "-9999.0\nD,-999,-999,5\nE,999,999,6\nF,19.7,-99.3,70\n",
                NULL);
  assert_totals(import, 4, 70);
  assert_skipped_lines(import, "5 6");
  g_assert_true(has_note(import, "-666666666 was taken as a code for no data"));
  g_autoptr(EchImport) nines = read_text("lat,lon,population\n44,20,99999\n44,21,99999\n", NULL);
  g_assert_true(has_note(nines, "may be a code"));
  g_autoptr(EchImport) ones = read_text("lat,lon,population\n44,20,-1\n44,21,-1\n44,22,8\n", NULL);
  assert_totals(ones, 3, 8);
  assert_refused("lat,lon,population\n44,20,-1\n44,22,8\n", NULL, "*-1 is negative*");
  assert_refused("lat,lon,population\n44,20,-250\n", NULL, "*-250 is negative*");
}

static void test_statuses(void) {
  static const struct {
    const char *header, *cell;
    EchSiteStatus status;
  } cases[] = {
      {"Functionality", "Partially functional", ECH_SITE_EXISTING},
      {"Status", "Not operational", ECH_SITE_EXCLUDED},
      {"Facility status", "Temporarily closed", ECH_SITE_EXCLUDED},
      {"Status", "Not yet open", ECH_SITE_CANDIDATE},
      {"Status", "Must stay", ECH_SITE_KEPT},
      {"status", "kept", ECH_SITE_KEPT},
      {"Operational?", "No", ECH_SITE_EXCLUDED},
      {"closed", "no", ECH_SITE_EXISTING},
      {"Estado", "En operación", ECH_SITE_EXISTING},
      {"ESTATUS DE OPERACION", "FUERA DE OPERACION", ECH_SITE_EXCLUDED},
      {"État", "Non fonctionnel", ECH_SITE_EXCLUDED},
      {"Status", "Tidak aktif", ECH_SITE_EXCLUDED},
      {"الحالة", "لا يعمل", ECH_SITE_EXCLUDED},
      {"运营状态", "暂停营业", ECH_SITE_EXCLUDED},
      {"영업상태", "영업중", ECH_SITE_EXISTING},
      {"สถานะ", "เปิดดำเนินการ", ECH_SITE_EXISTING},
      {"Open on Sundays", "yes", ECH_SITE_CANDIDATE},
      {"State", "New York", ECH_SITE_CANDIDATE},
  };
  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_SITES, NULL, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_test_message("%s: %s", cases[i].header, cases[i].cell);
    g_autofree char *text =
        g_strdup_printf("lat,lon,%s\n44,20,%s\n", cases[i].header, cases[i].cell);
    g_autoptr(EchImport) import = read_text(text, options);
    g_assert_cmpint(get_place(import, 0)->status, ==, cases[i].status);
  }
  g_autoptr(EchImport) two = read_text(
      "lat,lon,Licence "
      "status,Condition\n44,20,Active,Destroyed\n44,21,Active,Working\n44,22,Active,Flooded\n",
      options);
  g_assert_cmpint(get_place(two, 0)->status, ==, ECH_SITE_EXCLUDED);
  g_assert_true(has_note(two, "not used: “Licence status”") && has_note(two, "meaning: “Flooded”"));
}

static void test_meanings_find_their_column(void) {
  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_SITES, NULL, NULL);
  g_assert_true(ech_import_options_parse_values(options, "Hospital=2,Post=excluded,Clnic=1", NULL));
  g_autoptr(EchImport) import = read_text("lat,lon,Owner "
                                          "type,Service,Status\n44,20,State,Hospital,Open\n45,20,"
                                          "State,Post,Open\n45,21,Church,Clinic,Open\n",
                                          options);
  g_assert_true(get_place(import, 0)->level == 2 &&
                get_place(import, 0)->status == ECH_SITE_EXISTING);
  g_assert_cmpint(get_place(import, 1)->status, ==, ECH_SITE_EXCLUDED);
  g_assert_true(has_note(import, "given to “Clnic”, but"));
}

static void test_overrides(void) {
  static const char text[] =
      "NAME,a,b,pop 2010,\"People, total\"\n01.5,44,20,1,10\n02.5,45,21,2,20\n";
  g_autoptr(EchImport) import = NULL;
  g_autoptr(EchImportOptions) options =
      make_options(ECH_TABLE_DEMAND, "id=name,lat=2,lon=C,weight=People, total", NULL);
  import = read_text(text, options);
  assert_totals(import, 2, 30);
  assert_at(import, 1, 21, 45);
  g_assert_cmpstr(get_place(import, 0)->id, ==, "01.5");
  ech_import_options_set_column(options, ECH_FIELD_WEIGHT, "");
  g_autoptr(EchImport) unweighted = read_text(text, options);
  assert_totals(unweighted, 2, 2);
  ech_import_options_set_column(options, ECH_FIELD_WEIGHT, "POP");
  assert_refused(text, options, "*There is no column “POP”.");
  g_assert_false(ech_import_options_parse_columns(options, "colour=red", NULL));
  g_assert_false(ech_import_options_parse_columns(options, "weight", NULL));
}

static void test_positions(void) {
  static const char *const texts[] = {
      "lat,lon\n44°30'N,20°15'E\n",
      "Breite;Länge\n44°30'N;20°15'O\n",
      "lat,lon\n20°15'E,44°30'N\n",
      "name;coordinates\nA;44.5, 20.25\n",
      "name;lon_lat\nA;20.25 44.5\n",
      "name,lat,lon,geom\nA,1.5,2.5,POINT (20.25 44.5)\n",
      "name,lat,lon,geom\nA,44.5,20.25,\nB,1,2,POINT (2 1)\n",
      "name,lat,lon,geom\nA,44.5,20.25,POINT (440000 4927000)\n",
      "纬度,经度\n北纬44度30分,东经20度15分\n",
      "خط العرض,خط الطول\n٤٤٫٥,۲۰٫۲۵\n",
      "X,Y,name\n20.250,44.500,A\n",
      "name;location\nA;1 High St, Apt. 2 (44.5, 20.25)\n",
      "name;location\nA;\"1 High St\n44.500, 20.250\"\n",
      "name;Address\nA;1 High St POINT (20.250 44.500)\n",
      "name;coordinates\nA;[20.25, 44.5, 117]\n",
      "name;lat_lng\nA;[44.5, 20.25]\n",
      "name;GPS\nA;44.5 20.25 117.0 5\n",
      "name;GPS\nA;44.5,20.25,0\n",
      "name;link\nA;https://maps.example/place/A/@44.500,20.250,17z\n",
      "name;position\nA;{'lng': 20.25, 'lat': 44.5}\n",
      "name;position\nA;Lat: 44.5 Long: 20.25\n",

  };
  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
    g_autoptr(EchImport) import = read_text(texts[i], NULL);
    g_assert_cmpint(ech_places_get_space(ech_import_get_places(import)), ==, ECH_SPACE_GLOBE);
    assert_at(import, 0, 20.25, 44.5);
  }
}

static void test_swapped(void) {
  g_autoptr(EchImport) sure = read_text("lat,lon\n139.7,35.7\n135.5,34.7\n136.9,35.2\n", NULL);
  assert_at(sure, 0, 139.7, 35.7);
  g_assert_true(has_note(sure, "are swapped"));
  g_autoptr(EchImport) at_sea =
      read_text("lat,lon\n2.35,48.85\n4.83,45.76\n-1.55,47.2\n-0.1,51.5\n", NULL);
  assert_at(at_sea, 0, 48.85, 2.35);
  g_assert_true(has_note(at_sea, "look swapped"));
  g_autoptr(EchImport) unsigned_west = read_text("lat,lon\n4.61,74.08\n6.24,75.58\n", NULL);
  g_assert_true(has_note(unsigned_west, "minus signs"));
  g_autoptr(EchImport) trips =
      read_text("from_lat,from_lon,to_lat,to_lon\n44.5,20.5,45,21\n", NULL);
  g_assert_true(has_note(trips, "“to_lat”"));
}

static void test_planes(void) {
  g_autoptr(EchImport) clean = read_text("id,x,y,population\na,0,0,1\nb,3,4,2\n", NULL);
  g_assert_cmpint(ech_places_get_space(ech_import_get_places(clean)), ==, ECH_SPACE_PLANE);
  assert_totals(clean, 2, 3);
  g_assert_null(ech_import_get_notes(clean)[0]);
  g_autoptr(EchImport) doubtful = read_text("x,y\n20.4612,44.8125\n", NULL);
  g_assert_true(has_note(doubtful, "read as a plane"));

  g_autoptr(EchImport) semicolons = read_text("x;y\n12.345;67.891\n", NULL);
  assert_at(semicolons, 0, 12.345, 67.891);

  static const char metres[] = "Nombre,X,Y\nA,726688.9,4373145.1\n";
  assert_refused(metres, NULL, "*does not state its projection*");
  assert_refused("lat,lon\n4373145.1,726688.9\n", NULL, "*does not state its projection*");
  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_DEMAND, NULL, "plane");
  g_autoptr(EchImport) plane = read_text(metres, options);
  assert_at(plane, 0, 726688.9, 4373145.1);
}

static void test_no_positions(void) {
  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_DEMAND, NULL, NULL);
  ech_import_options_set_positions_optional(options, TRUE);
  g_autoptr(EchImport) import = read_text("id,population\na,1\nb,2\nTotal,3\n", options);
  g_assert_cmpint(ech_places_get_space(ech_import_get_places(import)), ==, ECH_SPACE_NONE);
  assert_totals(import, 2, 3);
  g_autoptr(EchImport) ids = read_text("id\nnorth\nsouth\n", options);
  g_assert_cmpstr(get_place(ids, 1)->id, ==, "south");
}

static void test_sites(void) {
  g_autoptr(EchImport) import =
      read_text("id,lat,lon,level,fixed_cost,status\n"
                "a,44,20,2,1500.5,Existing\nb,45,21,,0,\nc,45,22,L1,7,excluded\n",
                NULL);
  g_assert_cmpint(ech_import_get_kind(import), ==, ECH_TABLE_SITES);
  const EchPlace *a = get_place(import, 0), *b = get_place(import, 1), *c = get_place(import, 2);
  g_assert_true(a->level == 2 && a->fixed_cost == 1500.5 && a->status == ECH_SITE_EXISTING);
  g_assert_true(b->level == 0 && b->status == ECH_SITE_CANDIDATE);
  g_assert_true(c->level == 1 && c->status == ECH_SITE_EXCLUDED);
  assert_refused("lat,lon,status\n44,20,existng\n", NULL, "*line 2, column “status”*");
  assert_refused("lat,lon,level\n44,20,1\n44,21,0\n", NULL, "*line 3, column “level”*");

  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_SITES, NULL, NULL);
  g_autoptr(EchImport) ticks = read_text("lat,lon,existing\n44,20,yes\n44,21,0\n", options);
  g_assert_cmpint(get_place(ticks, 0)->status, ==, ECH_SITE_EXISTING);
  g_assert_cmpint(get_place(ticks, 1)->status, ==, ECH_SITE_CANDIDATE);
}

static void test_value_mapping(void) {
  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_SITES, NULL, NULL);
  g_assert_true(
      ech_import_options_parse_values(options, "hospital=2:existing,Post=excluded", NULL));
  g_assert_false(ech_import_options_parse_values(options, "Clinic=big", NULL));
  g_autoptr(EchImport) import = read_text(
      "lat,lon,Type\n44,20,Hospital\n45,20,Clinic\n46,20,Hospital\n47,20,Post\n", options);
  g_assert_true(get_place(import, 2)->level == 2 &&
                get_place(import, 2)->status == ECH_SITE_EXISTING);
  g_assert_true(get_place(import, 1)->level == 0 &&
                get_place(import, 3)->status == ECH_SITE_EXCLUDED);
  guint count = 0;
  const EchImportValue *values = ech_import_get_values(import, &count);
  g_assert_cmpuint(count, ==, 3);
  g_assert_cmpuint(values[0].count, ==, 2);
}

static void test_angles_over_several_cells(void) {
  static const char *const texts[] = {
      "lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec\n-33,30,36.000,-70,15,0\n",
      "LATDEG;LATMIN;NS;LONDEG;LONMIN;EW\n33;30,6;S;70;15;W\n",
      ("Name,Latitude,,,Longitude,,\n,°,',\"\"\"\",°,',\"\"\"\"\nA,-33,30,36,-70,15,0\nB,-33,1,2,-"
       "70,3,4\n"),
      "lat,ns,lon,ew\n33.51,S,70.25,W\n",
      "Latitude (S),Longitud Oeste\n33.51,70.25\n",
      "Latitude (°S),Longitude (°W)\n-33.51,-70.25\n",
  };
  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
    g_test_message("%s", texts[i]);
    g_autoptr(EchImport) import = read_text(texts[i], NULL);
    assert_at(import, 0, -70.25, -33.51);
    g_assert_false(has_note(import, "not used"));
  }
  g_autoptr(EchImport) trips = read_text("lat_s,lon_w,minutes\n44,20,15\n", NULL);
  assert_at(trips, 0, 20, 44);
  assert_refused("lat;lon\n4.480.401;2.046.513\n", NULL, "*lost their decimal marks*");
}

static void test_stray_rows(void) {
  g_autoptr(GString) text = g_string_new("name,lat,lon\n");
  for (int i = 0; i < 20; i++)
    g_string_append_printf(text, "T%d,44.%d,20.%d\n", i, i, 7 * i);
  g_autoptr(EchImport) island = read_text(g_string_append(text, "Island,28.1,-15.4\n")->str, NULL);
  g_assert_true(has_note(island, "“Island” lies 3"));
  g_autoptr(EchImport) slips =
      read_text(g_string_append(text, "Swapped,20.5,44.6\nSigned,44.5,-20.6\n")->str, NULL);
  g_assert_true(has_note(slips, "2 in all, first “Swapped”"));
  assert_at(slips, 21, 44.6, 20.5);
}

static void test_far_strays(void) {
  g_autoptr(EchImport) pacific = read_text(
      "name,lat,lon\nA,-18.1,178.4\nB,-17.6,177.4\nC,-16.4,179.4\nD,-16.8,-179.9\nE,-18.2,-178.8\n",
      NULL);
  g_assert_false(has_note(pacific, "km from"));
  g_autoptr(EchImport) city = read_text("name,lat,lon\nA,53.95,-1.08\nB,53.96,-1.09\nC,53.97,-1."
                                        "05\nD,53.94,-1.1\nNamesake,39.96,-76.73\n",
                                        NULL);
  g_assert_true(has_note(city, "“Namesake” lies 5"));
}

static void test_merged_zones(void) {
  g_autoptr(EchImport) merged = read_text("Region,Town,lat,lon,Population "
                                          "(000s)\nNorth,A,45.8,20.4,1\n,B,45.3,20.9,2\nSouth,C,43."
                                          "3,21.9,3\n,D,43.1,21.9,4\nGrand Total,,177.5,85.1,10\n",
                                          NULL);
  assert_totals(merged, 4, 10);
  g_assert_cmpstr(get_place(merged, 3)->zone, ==, "South");
  g_assert_true(has_note(merged, "merged cells") && has_note(merged, "thousands"));
  g_autoptr(EchImport) gaps = read_text("Region,lat,lon,POP2000\nNorth,45.8,20.4,1\n,45.3,20.9,"
                                        "2\nNorth,43.3,21.9,3\n,43.1,21.9,$ -\n",
                                        NULL);
  g_assert_cmpstr(get_place(gaps, 1)->zone, ==, "");
  g_assert_false(has_note(gaps, "thousands"));
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/columns/languages", test_languages);
  g_test_add_func("/columns/by-values", test_by_values);
  g_test_add_func("/columns/overrides", test_overrides);
  g_test_add_func("/columns/positions", test_positions);
  g_test_add_func("/columns/swapped", test_swapped);
  g_test_add_func("/columns/planes", test_planes);
  g_test_add_func("/columns/no-positions", test_no_positions);
  g_test_add_func("/columns/sites", test_sites);
  g_test_add_func("/columns/value-mapping", test_value_mapping);
  g_test_add_func("/columns/angles-over-several-cells", test_angles_over_several_cells);
  g_test_add_func("/columns/stray-rows", test_stray_rows);
  g_test_add_func("/columns/merged-zones", test_merged_zones);
  g_test_add_func("/columns/sole-amount", test_sole_amount);
  g_test_add_func("/columns/labels", test_labels);
  g_test_add_func("/columns/no-data-codes", test_no_data_codes);
  g_test_add_func("/columns/statuses", test_statuses);
  g_test_add_func("/columns/meanings-find-their-column", test_meanings_find_their_column);
  g_test_add_func("/columns/far-strays", test_far_strays);
  return g_test_run();
}
