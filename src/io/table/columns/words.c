/* Case and accents do not matter. A name of several words is written as one. */
#include "io/table/columns/vocabulary.h"

const char *const ech_term_words[ECH_N_TERMS][2] = {
    [ECH_TERM_ID] = {"id identifier identificador identifiant identificativo идентификатор ид",
                     "code cod codigo codice kod koda kode sifra шифра код geoid objectid fid gid "
                     "uid fips ags insee codgeo istat cvegeo clave key kennung kennziffer nr num "
                     "maticnibroj матичниброј teryt ref κωδικος"},
    [ECH_TERM_NAME] = {"name nombre nom nome naam navn namn nimi nazwa nazev nazov naziv ime nev "
                       "megnevezes nume denumire denominazione denominacion libelle libgeo назив "
                       "име название наименование назва ονομα ονομασια gemeindename",
                       "label title nam fna bezeichnung place town city village settlement "
                       "locality municipality ort gemeinde stadt commune ville comune municipio "
                       "localidad ciudad localidade cidade gemeente plaats kommune kommun kunta "
                       "miejscowosc gmina obec telepules localitate naselje mesto mjesto grad "
                       "насеље место град город nomloc site facility station"},
    [ECH_TERM_LONGITUDE] = {"lon lng long longitude longitud longitudine longituda lengtegraad "
                            "langengrad laengengrad lange laenge langd længdegrad lengdegrad "
                            "pituusaste dlugosc delka dlzka dolzina duzina hosszusag boylam "
                            "дужина лонгитуда долгота довгота дължина μηκος intptlon intptlong "
                            "londd longdd londeg longdeg"},
    [ECH_TERM_LATITUDE] = {"lat latitude latitud latitudine latituda breedtegraad breitengrad "
                           "breite bredd breddegrad leveysaste szerokosc sirka sirina szelesseg "
                           "enlem ширина латитуда широта πλατος intptlat latdd latdeg"},
    [ECH_TERM_X] = {"x х xcoord coordx xkoord utmx easting eastings rechtswert ostwert",
                    "east este est ost e istok"},
    [ECH_TERM_Y] = {"y у ycoord coordy ykoord utmy northing northings hochwert nordwert",
                    "north norte nord n sever"},
    [ECH_TERM_POSITION] = {"geometry geom wkt geojson geometria geometrie geometrija геометрија "
                           "coordinates coords coordenadas coordonnees coordinate koordinaten "
                           "koordinate координате координаты wspolrzedne souradnice latlon latlng "
                           "latlong lonlat lnglat geopoint gps position",
                           "point location shape geo lokacija локација ubicacion"},
    [ECH_TERM_PEOPLE] = {"population pop people persons inhabitants residents totpop poptot popul "
                         "poblacion poblacio pob pobtot habitantes habitants personas populacao "
                         "residentes moradores pmun ptot popolazione abitanti residenti einwohner "
                         "einwohnerzahl ewz bevolkerung bevoelkerung inwoners bevolking befolkning "
                         "folkmangd invanare indbyggere innbyggere folketal vakiluku vaesto "
                         "asukkaat ludnosc ludnosci mieszkancy mieszkancow obyvatel obyvatele "
                         "obyvatelov obyvatelstvo nepesseg lakossag lakonepesseg populatie "
                         "populatia locuitori stanovnika stanovnici stanovnistvo populacija "
                         "prebivalci prebivalcev становника становници становништво популација "
                         "население населения населення жителей жители численность πληθυσμος "
                         "κατοικοι nufus"},
    [ECH_TERM_WEIGHT] = {"weight demand peso demanda poids demande gewicht nachfrage bedarf "
                         "domanda waga popyt vaha tezina potraznja traznja тежина потражња тражња "
                         "вес спрос",
                         "count total value quantity volume calls incidents patients customers "
                         "orders households anzahl insgesamt cantidad ukupno укупно всего"},
    [ECH_TERM_ZONE] = {"zone zona зона strefa",
                       "region district county province provincia bezirk landkreis departement "
                       "regione regiao distrito okrug округ opstina општина област область регион "
                       "powiat okres kraj megye judet"},
    [ECH_TERM_LEVEL] = {"level tier echelon nivel niveau livello ebene stufe poziom uroven szint "
                        "nivo razina ниво уровень",
                        "type kind category class tipo tipus typ art kategorie categorie "
                        "categoria tipologia soort rodzaj druh tip vrsta тип врста amenity"},
    [ECH_TERM_STATUS] = {"status statut estatus статус",
                         "state estado etat stato zustand stan stav stanje стање situacao"},
    [ECH_TERM_COST] =
        {"cost costs fixedcost fixedcosts coste costo cout custo kosten fixkosten "
         "koszt naklady koltseg trosak troskovi трошак трошкови стоимость затраты",
         "price pay wage wages salary rent salario sueldo salaire stipendio lohn "
         "gehalt loon cena cijena plata zarada цена плата зарада зарплата hourlyrate stundenlohn"},
    [ECH_TERM_GRADE] = {"grade grado grau qualification qualifikation qualifica kvalifikacija "
                        "квалификација квалификация razred разред разряд",
                        "role rank job staff position skill band category categoria categorie "
                        "kategorie kategorija категорија level nivel niveau stufe nivo ниво type "
                        "tip тип beruf puesto poste zvanje звање должность stanowisko"},
    [ECH_TERM_PATTERN] = {"pattern patron muster schema obrazac образац",
                          "shift contract schedule rota turno jornada contrato horaire contrat "
                          "schicht modell vertrag smena rezim смена режим график"},
    [ECH_TERM_DAYS] = {"days dias jours giorni tage arbeitstage dagen dagar dage dni dny napok "
                       "zile dana dani дана дани дней дни"},
    [ECH_TERM_HOURS] = {"hours hrs horas heures ore stunden uren timmar timer godziny godzin "
                        "hodiny orak sati casova сати часова часов часы"},
    [ECH_TERM_TOTAL] = {"total totals subtotal sum totale totaal totalt gesamt insgesamt summe "
                        "zwischensumme zusammen suma summa ensemble razem ogolem celkem spolu "
                        "osszesen yhteensa ukupno svega skupaj укупно свега итого всего всього "
                        "общо συνολο toplam grandtotal totalgeneral gesamtergebnis"},
    [ECH_TERM_PART] = {"male female men women males females density percent pct share rate change "
                       "growth rank per km sq aged age under over year hombres mujeres densidad "
                       "capital hommes femmes densite maschi femmine densita homens mulheres "
                       "mannlich weiblich manner frauen dichte anteil je mannen vrouwen mezczyzni "
                       "kobiety muzi zeny muskarci muski zene zenski gustina мушкарци мушки жене "
                       "женски густина мужчины женщины плотность"},
    [ECH_TERM_FOOTNOTE] = {"source sources note notes fuente nota notas fonte quelle hinweis "
                           "anmerkung bron kalla zrodlo uwaga zdroj forras sursa izvor napomena "
                           "извор напомена источник примечание exported generated copyright"},
    [ECH_TERM_FACILITY] = {"site sites candidates facility facilities hospital hospitals clinic "
                           "clinics station stations depot depots store stores warehouses "
                           "hospitales hospitais bomberos hopitaux casernes ospedali standorte "
                           "krankenhauser kliniken feuerwachen szpitale bolnice lokacije болнице "
                           "локације больницы"},
    [ECH_TERM_CANDIDATE] = {"candidate proposed planned potential possible new candidato candidata "
                            "propuesto candidat kandidat geplant neu kandydat planiran planirano "
                            "кандидат планиран планирано"},
    [ECH_TERM_EXISTING] = {"existing exists open active operational operating current existente "
                           "abierto activo existant existante ouvert esistente aperto bestehend "
                           "bestand vorhanden bestaand istniejacy existujici postojeci postojeca "
                           "postojece postoji постојећи постојећа постојеће постоји существующий "
                           "действующий"},
    [ECH_TERM_EXCLUDED] = {"excluded exclude forbidden excluido excluida exclu exclue escluso "
                           "ausgeschlossen uitgesloten wykluczony iskljucen iskljucena iskljuceno "
                           "искључен искључена искључено исключен",
                           "closed cerrado ferme chiuso geschlossen zatvoren затворен закрыт"},
    [ECH_TERM_YES] = {"yes y true 1 x si sim oui ja wahr tak ano igen da да"},
    [ECH_TERM_NO] = {"no n false 0 nao non nein nee nej falsch nie nem ne не нет"},
};

/* A header matches the start of a day's name. Some languages have a second line for short forms. */
const char *const ech_week_words[] = {
    "monday tuesday wednesday thursday friday saturday sunday",
    "monday tuesday weds thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
    "l m x j v s d",
    "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "segunda terca quarta quinta sexta sabado domingo",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "mandag tisdag onsdag torsdag fredag lordag sondag",
    "mandag tirsdag onsdag torsdag fredag lørdag søndag",
    "maanantai tiistai keskiviikko torstai perjantai lauantai sunnuntai",
    "poniedzialek wtorek sroda czwartek piatek sobota niedziela",
    "pn wt sr czw pt sb nd",
    "pon wt sr czw pt sob niedz",
    "pondeli utery streda ctvrtek patek sobota nedele",
    "hetfo kedd szerda csutortok pentek szombat vasarnap",
    "luni marti miercuri joi vineri sambata duminica",
    "ponedeljak utorak sreda cetvrtak petak subota nedelja",
    "ponedjeljak utorak srijeda cetvrtak petak subota nedjelja",
    "понедељак уторак среда четвртак петак субота недеља",
    "понедельник вторник среда четверг пятница суббота воскресенье",
    "пн вт ср чт пт сб вс",
    "пн вт ср чт пт сб нд",
    "δευτερα τριτη τεταρτη πεμπτη παρασκευη σαββατο κυριακη",
    "pazartesi sali carsamba persembe cuma cumartesi pazar",
    NULL,
};
