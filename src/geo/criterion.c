#include "criterion.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"
#include "beamplan/model/measures.h"
#include "beamplan/network/change.h"

#include <stdio.h>
#include <strings.h>

/* Sums and unit conversions leave figures this near, relatively, that the user means as equal. */
static const double same_within = 1e-9;

typedef enum { SUBJECT_FIELD, SUBJECT_FACT, SUBJECT_MEASURE } SubjectKind;

/* What the scenario says of a beam, besides its fields. */
#define FACT_CHOICES "lat|lon|elevation|carriers|pinned|banned"
typedef enum {
    FACT_LATITUDE,
    FACT_LONGITUDE,
    FACT_ELEVATION,
    FACT_CARRIERS,
    FACT_PINNED,
    FACT_BANNED,
} Fact;

typedef struct {
    SubjectKind kind;
    int index; /* a BeamField, a Fact or a Measure */
} Subject;

typedef struct {
    const char *sign;
    bool below;
    bool equal;
    bool above;
} Relation;

/* The longer signs first. */
static const Relation relations[] = {
    {"<=", true, true, false}, {">=", false, true, true}, {"==", false, true, false},
    {"!=", true, false, true}, {"<", true, false, false}, {">", false, false, true},
    {"=", false, true, false},
};

/* The field mbps is what a beam asks for, so the measure of that name needs another here. */
static const char offered_name[] = "offered";

/* A field comes before a measure of the same name: it is what `beam set` writes. */
static bool find_subject(const char *name, Subject *subject)
{
    Error unused;
    *subject = (Subject){SUBJECT_FIELD, 0};
    if (choice_parse(BEAM_FIELD_CHOICES, name, &subject->index, &unused)) {
        return true;
    }
    subject->kind = SUBJECT_FACT;
    if (choice_parse(FACT_CHOICES, name, &subject->index, &unused)) {
        return true;
    }
    *subject = (Subject){SUBJECT_MEASURE, MEASURE_MBPS};
    return strcasecmp(name, offered_name) == 0 ||
           (choice_parse(MEASURE_CHOICES, name, &subject->index, &unused) &&
            subject->index != MEASURE_NAME);
}

static NumberText name_in(const char *text, size_t length)
{
    NumberText name;
    snprintf(name.text, sizeof name.text, "%.*s", (int)length, text);
    return name;
}

static size_t name_length(const char *text)
{
    return strcspn(text, "!" CRITERION_SIGNS);
}

void criterion_names(Text *out)
{
    text_format(out, "%s|%s|%s", BEAM_FIELD_CHOICES, FACT_CHOICES, offered_name);
    const char *name;
    for (int i = 0, length; (name = choice_at(MEASURE_CHOICES, i, &length)); i++) {
        Subject subject;
        if (find_subject(name_in(name, (size_t)length).text, &subject) &&
            subject.kind == SUBJECT_MEASURE) {
            text_format(out, "|%.*s", length, name);
        }
    }
}

static bool starts_with_subject(const char *text, Subject *subject)
{
    const size_t length = name_length(text);
    return text[length] && find_subject(name_in(text, length).text, subject);
}

bool criterion_recognise(const char *text)
{
    Subject subject;
    return starts_with_subject(text, &subject);
}

bool criterion_reads_plan(const char *text)
{
    Subject subject;
    return starts_with_subject(text, &subject) && subject.kind == SUBJECT_MEASURE;
}

static bool fail_unknown(const char *name, Error *error)
{
    Text names = {0};
    int unused;
    criterion_names(&names);
    choice_parse(text_string(&names), name, &unused, error);
    text_free(&names);
    return false;
}

static Unit unit_of(Subject subject)
{
    if (subject.kind == SUBJECT_FACT) {
        return subject.index == FACT_ELEVATION ? UNIT_DEG : UNIT_NONE;
    }
    return subject.kind == SUBJECT_FIELD ? beam_field_spec((BeamField)subject.index)->range.unit
                                         : measure_unit((Measure)subject.index);
}

static bool parse_limit(const char *text, Subject subject, double *limit, Error *error)
{
    if (subject.kind == SUBJECT_FACT && subject.index <= FACT_LONGITUDE) {
        return coordinate_parse(
            text, subject.index == FACT_LATITUDE ? AXIS_LATITUDE : AXIS_LONGITUDE, limit, error);
    }
    return quantity_parse(text, (Range){unit_of(subject), -1e15, 1e15}, limit, error);
}

static double fact_of(const Scenario *scenario, int beam, Fact fact)
{
    const Place place = scenario->beams[beam].place;
    switch (fact) {
    case FACT_LATITUDE:
        return place.lat_deg;
    case FACT_LONGITUDE:
        return place.lon_deg;
    case FACT_ELEVATION:
        return look_from(&scenario->parameters.orbit, place).elevation_deg;
    case FACT_CARRIERS:
        break;
    case FACT_PINNED:
        return bits_size(scenario_marks(scenario, beam, MARK_PINNED), scenario->words) +
               bits_size(scenario_marks(scenario, beam, MARK_SHELVED), scenario->words);
    case FACT_BANNED:
        return bits_size(scenario_marks(scenario, beam, MARK_BANNED), scenario->words);
    }
    return scenario_carriers(scenario, beam);
}

static bool holds(const Relation *relation, double value, double limit)
{
    if (isnan(value) || isnan(limit)) {
        return isnan(value) && isnan(limit) ? relation->equal && relation->below == relation->above
                                            : relation->below && relation->above;
    }
    if (fabs(value - limit) <= same_within * fabs(limit)) {
        return relation->equal;
    }
    return value < limit ? relation->below : relation->above;
}

static const Relation *find_relation(const char *text)
{
    for (int i = 0; i < COUNT_OF(relations); i++) {
        if (strncmp(text, relations[i].sign, strlen(relations[i].sign)) == 0) {
            return &relations[i];
        }
    }
    return NULL;
}

bool criterion_test(const char *text, const Scenario *scenario, const Model *model, bool *passed,
                    Error *error)
{
    const NumberText name = name_in(text, name_length(text));
    const Relation *relation = find_relation(text + name_length(text));
    const char *number = text + name_length(text) + (relation ? strlen(relation->sign) : 0);
    Subject subject;
    double limit = NAN;
    if (!relation || !*number || !*name.text) {
        return FAIL(error, "'%.80s' is not a test such as margin<1, with no spaces", text);
    }
    if (!find_subject(name.text, &subject)) {
        return fail_unknown(name.text, error);
    }
    if ((relation->below != relation->above || strcasecmp(number, "none") != 0) &&
        !parse_limit(number, subject, &limit, error)) {
        return FAIL_WITHIN(error, "%s: ", name.text);
    }
    if (subject.kind == SUBJECT_MEASURE && !model) {
        return FAIL(error, "%s is a figure of a plan, which a scenario file cannot test",
                    name.text);
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        double value;
        if (subject.kind == SUBJECT_MEASURE) {
            const BeamFigures figures = figures_of_beam(model, beam);
            value = measure_of(model, beam, &figures, (Measure)subject.index);
        } else if (subject.kind == SUBJECT_FACT) {
            value = fact_of(scenario, beam, (Fact)subject.index);
        } else {
            value = change_field_value(scenario, beam, (BeamField)subject.index);
        }
        passed[beam] = holds(relation, value, limit);
    }
    return true;
}
