#include "beamplan/geo/territory.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_CODE = 3 };

/* What lies of some countries within a box. */
typedef struct {
    const char *continent;
    Place south_west;
    Place north_east;
    const char *countries;
} ContinentPart;

/* The countries are grouped as in the UN's M49 standard (through Unicode CLDR 48). The boxes then
 * give each continent its own land: Russia is cut at 60E, the line of the Urals, and the overseas
 * parts of European countries go where they lie. Antarctica is a country of the outlines. */
static const ContinentPart parts[] = {
    {"Africa",
     {-60, -30},
     {40, 80},
     "AO BF BI BJ BW CD CF CG CI CM CV DJ DZ EG EH ER ET GA GH GM GN GQ GW IO KE KM LR LS LY MA "
     "MG ML MR MU MW MZ NA NE NG RW SC SD SH SL SN SO SS ST SZ TD TF TG TN TZ UG ZA ZM ZW "
     "Somaliland"},
    {"Africa", {-60, -30}, {34, 80}, "ES FR PT"},
    {"Asia",
     {-15, 20},
     {60, 160},
     "AE AF AM AZ BD BH BN BT CN CY GE HK ID IL IN IQ IR JO JP KG KH KP KR KW KZ LA LB LK MM MN "
     "MO MV MY NP OM PH PK PS QA SA SG SY TH TJ TL TM TR TW UZ VN YE NorthernCyprus "
     "SiachenGlacier"},
    {"Asia", {40, 60}, {90, 195}, "RU"},
    {"Europe",
     {34, -35},
     {90, 60},
     "AD AL AT AX BA BE BG BY CH CZ DE DK EE ES FI FO FR GB GG GR HR HU IE IM IS IT JE LI LT LU "
     "LV MC MD ME MK MT NL NO PL PT RO RS RU SE SI SK SM UA VA Kosovo"},
    {"North America",
     {5, -190},
     {90, -10},
     "AG AI AW BB BL BM BS BZ CA CR CU CW DM DO GD GL GT HN HT JM KN KY LC MF MS MX NI PA PM PR "
     "SV SX TC TT US VC VG VI"},
    {"North America", {10, -90}, {30, -50}, "FR NL"},
    {"South America", {-60, -120}, {10, -20}, "FR"},
    {"South America", {-60, -120}, {15, -20}, "AR BO BR CL CO EC FK GS GY PE PY SR UY VE"},
    {"Oceania",
     {-60, 70},
     {25, 240},
     "AS AU CK FJ FM GU HM KI MH MP NC NF NR NU NZ PF PG PN PW SB TO VU WF WS "
     "AshmoreAndCartierIslands AustralianIndianOceanTerritories"},
};

static const char *skip_joiners(const char *at, const char *end)
{
    while (at < end && strchr(" _-'", *at)) {
        at++;
    }
    return at;
}

static bool same_name(const char *a, size_t a_length, const char *b, size_t b_length)
{
    const char *a_end = a + a_length;
    const char *b_end = b + b_length;
    for (;; a++, b++) {
        a = skip_joiners(a, a_end);
        b = skip_joiners(b, b_end);
        if (a == a_end || b == b_end) {
            return a == a_end && b == b_end;
        }
        if (tolower((unsigned char)*a) != tolower((unsigned char)*b)) {
            return false;
        }
    }
}

static const Country *find_country(const Outlines *outlines, const char *name, size_t length)
{
    for (int i = 0; i < outlines->country_count; i++) {
        const char *known;
        for (int k = 0, size; (known = choice_at(outlines->countries[i].names, k, &size)); k++) {
            if (same_name(known, (size_t)size, name, length)) {
                return &outlines->countries[i];
            }
        }
    }
    return NULL;
}

static void add_part(const Outlines *outlines, const ContinentPart *part, Region *region)
{
    Region whole = {0};
    for (const char *code = part->countries; *code; code += strspn(code, " ")) {
        const size_t length = strcspn(code, " ");
        outlines_add_country(outlines, find_country(outlines, code, length), &whole);
        code += length;
    }
    region_add_within(region, &whole, part->south_west, part->north_east);
    region_free(&whole);
}

static bool fail_unknown(const Outlines *outlines, const char *name, Error *error)
{
    Suggestion suggestion = {.typed = name};
    for (int i = 0; i < COUNT_OF(parts); i++) {
        suggestion_offer(&suggestion, parts[i].continent);
    }
    for (int i = 0; i < outlines->country_count; i++) {
        const char *known;
        for (int k = 0, size; (known = choice_at(outlines->countries[i].names, k, &size)); k++) {
            if (size > LONGEST_CODE) {
                suggestion_offer_part(&suggestion, known, size);
            }
        }
    }
    error_set(error, "there is no country '%.80s', nor such a continent", name);
    suggestion_append(&suggestion, "use its English name or its ISO 3166 code", error);
    return false;
}

bool territory_add(const Outlines *outlines, const char *name, Region *region, Error *error)
{
    const Country *country = find_country(outlines, name, strlen(name));
    bool found = country != NULL;
    if (country) {
        outlines_add_country(outlines, country, region);
    }
    for (int i = 0; i < COUNT_OF(parts); i++) {
        if (same_name(parts[i].continent, strlen(parts[i].continent), name, strlen(name))) {
            add_part(outlines, &parts[i], region);
            found = true;
        }
    }
    return found || fail_unknown(outlines, name, error);
}

static void add_name(Text *out, const char *names)
{
    text_add(out, out->length > 0 ? "|" : "");
    for (; *names && *names != '|'; names++) {
        text_add_bytes(out, *names == ' ' ? "_" : names, *names != '\'');
    }
}

void territory_names(Text *out)
{
    Outlines outlines;
    Error unused;
    for (int i = 0; i < COUNT_OF(parts); i++) {
        if (i == 0 || strcmp(parts[i].continent, parts[i - 1].continent) != 0) {
            add_name(out, parts[i].continent);
        }
    }
    const bool loaded = outlines_load(&outlines, &unused);
    for (int i = 0; loaded && i < outlines.country_count; i++) {
        add_name(out, outlines.countries[i].names);
    }
    out->failed |= !loaded;
    outlines_free(&outlines);
}
