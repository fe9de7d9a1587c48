#include "support/check.h"

#include "beamplan/base/random.h"
#include "beamplan/history/attachment.h"
#include "history/delta.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static void set(Scenario *scenario, const char *name, const char *value)
{
    Error error;
    assert_ok(scenario_set(scenario, parameter_find(name, &error), value, &error), &error);
}

static void insert(Scenario *scenario, int at, const char *name, Place place)
{
    Beam beam;
    Error error;
    assert_ok(beam_init(&beam, name, place, &error) &&
                  scenario_insert_beam(scenario, at, &beam, &error),
              &error);
}

static void change_number(Scenario *scenario, Random *random)
{
    const Parameter *parameter = parameter_at(random_below(random, parameter_count()));
    if (parameter->kind == PARAMETER_REAL || parameter->kind == PARAMETER_LONGITUDE) {
        /* Often tiny, so that it is written with an exponent. */
        const Range range = parameter->range;
        const double value = range.min < 0 && range.max > 0 && random_below(random, 2)
                                 ? random_between(random, -1e-7, 1e-7)
                                 : random_between(random, range.min, range.max);
        memcpy((char *)&scenario->parameters + parameter->offset, &value, sizeof value);
    }
}

static void change(Scenario *scenario, Random *random)
{
    const int kind = scenario->beam_count < 3 ? 0 : random_below(random, 10);
    const int beam = random_below(random, scenario->beam_count);
    char word[32];
    if (kind <= 1) {
        snprintf(word, sizeof word, "луч %d", random_below(random, 1 << 30));
        insert(scenario, random_below(random, scenario->beam_count + 1), word, (Place){1, 2});
    } else if (kind == 2) {
        scenario_remove_beam(scenario, beam);
    } else if (kind == 3) {
        scenario->beams[beam].place.lon_deg = random_between(random, -60, 60);
    } else if (kind == 4) {
        scenario->beams[beam].fields[random_below(random, BEAM_FIELD_COUNT)] =
            random_below(random, 3) ? random_between(random, 0, 9) : NAN;
    } else if (kind == 5) {
        change_number(scenario, random);
    } else if (kind == 6) {
        const Beam first = scenario->beams[0];
        scenario->beams[0] = scenario->beams[beam];
        scenario->beams[beam] = first;
        scenario_set_method(scenario, random_below(random, 2) ? "regular 3" : "");
    } else {
        bits_put(scenario_marks(scenario, beam, (Mark)random_below(random, MARK_COUNT)),
                 random_below(random, channel_count(&scenario->parameters)),
                 random_below(random, 4) != 0);
    }
}

static void assert_applies(const Scenario *from, const Scenario *to)
{
    Text delta = {0};
    Scenario scenario;
    Error error;
    scenario_init(&scenario);
    assert_true(!from || scenario_copy(&scenario, from, &error));
    delta_encode(from, to, &delta);
    assert_ok(delta_apply(&scenario, bytes_of(&delta), &error), &error);
    assert_true(scenario_equal(&scenario, to));
    scenario_free(&scenario);
    text_free(&delta);
}

TEST(any_change_survives_as_a_delta_and_as_a_checkpoint)
{
    Random random = {1};
    Scenario scenario;
    Scenario before = {0};
    Error error;
    scenario_init(&scenario);
    set(&scenario, "band.channels", "200");
    set(&scenario, "band.polarisations", "2");
    set(&scenario, "plan.spacing", "1.0000000000000002:3 2.5:1");
    for (int round = 0; round < 400; round++) {
        assert_ok(scenario_copy(&before, &scenario, &error), &error);
        for (int left = random_below(&random, 8); left > 0; left--) {
            change(&scenario, &random);
        }
        assert_applies(&before, &scenario);
        assert_applies(&scenario, &before);
        assert_applies(NULL, &scenario);
    }
    scenario_free(&scenario);
    scenario_free(&before);
}

TEST(the_ends_of_every_range_survive)
{
    for (int end = 0; end < 2; end++) {
        Scenario scenario;
        scenario_init(&scenario);
        for (int i = 0; i < parameter_count(); i++) {
            const Parameter *parameter = parameter_at(i);
            if (!isnan(parameter_number(parameter, &scenario.parameters))) {
                set(&scenario, parameter->name,
                    number_text(end ? parameter->range.max : parameter->range.min).text);
            }
        }
        insert(&scenario, 0, "a", (Place){0, 0});
        bits_put(scenario_marks(&scenario, 0, MARK_BANNED), channel_count(&scenario.parameters) - 1,
                 true);
        assert_applies(NULL, &scenario);
        scenario_free(&scenario);
    }
}

/* Worked out from beamplan-history(5). 1.0 is 3FF0..., 2.0 is 4000... and -2.0 is C000.... */
static const char by_hand[] = "\x01\x09link.loss\x01"
                              "3" /* one parameter */
                              "\x02"
                              "E2"           /* the method */
                              "\x00\x00\x01" /* one beam inserted at 0 */
                              "\x0F\x00"     /* name, place, fields, held */
                              "\x01N"        /* the name */
                              "\0\0\0\0\0\0\xF0\x3F\0\0\0\0\0\0\0\xC0" /* the place */
                              "\x01\0\0\0\0\0\0\0\x40"                 /* demand 2 */
                              "\x02\x03\x82\x01"                       /* channels 3 and 134 */
                              "\x00";

TEST(the_bytes_are_those_of_the_manual)
{
    Scenario from;
    Scenario to = {0};
    Text delta = {0};
    Error error;
    scenario_init(&from);
    set(&from, "band.channels", "200");
    assert_ok(scenario_copy(&to, &from, &error), &error);
    set(&to, "link.loss", "3");
    scenario_set_method(&to, "E2");
    insert(&to, 0, "N", (Place){.lat_deg = 1, .lon_deg = -2});
    to.beams[0].fields[BEAM_DEMAND] = 2;
    bits_put(scenario_marks(&to, 0, MARK_HELD), 3, true);
    bits_put(scenario_marks(&to, 0, MARK_HELD), 134, true);
    delta_encode(&from, &to, &delta);
    assert_int_equal(delta.length, sizeof by_hand - 1);
    assert_memory_equal(delta.bytes, by_hand, delta.length);
    /* The published FNV-1a of "foobar" is 85944171f73967e8. */
    assert_int_equal(bytes_checksum((Bytes){(const unsigned char *)"foobar", 6, false}),
                     0x05944171F73967E8);
    text_free(&delta);
    scenario_free(&from);
    scenario_free(&to);
}

static bool applies_to_nothing(const char *data, size_t size, Error *error)
{
    Scenario scenario;
    scenario_init(&scenario);
    const bool ok =
        delta_apply(&scenario, (Bytes){(const unsigned char *)data, size, false}, error);
    scenario_free(&scenario);
    return ok;
}

TEST(parameters_may_be_missing_but_not_unknown)
{
    Error error;
    assert_ok(applies_to_nothing("\0\0\0\0\0\0", 6, &error), &error);
    assert_false(applies_to_nothing("\x01\x03x.y\x01z\0\0\0\0\0", 12, &error));
    assert_contains(error.text, "'x.y', a parameter of a later release");
}

TEST(damage_is_an_error_and_never_a_crash)
{
    Random random = {2};
    Scenario scenario;
    Text data = {0};
    Error error;
    scenario_init(&scenario);
    for (int i = 0; i < 100; i++) {
        change(&scenario, &random);
    }
    delta_encode(NULL, &scenario, &data);
    for (size_t size = 0; size < data.length; size++) {
        assert_false(applies_to_nothing(data.bytes, size, &error));
    }
    assert_false(applies_to_nothing(data.bytes, data.length + 1, &error));
    int refused = 0;
    for (int round = 0; round < 3000; round++) {
        char *byte = &data.bytes[random_below(&random, (int)data.length)];
        const char sound = *byte;
        *byte = (char)random_below(&random, 256);
        refused += !applies_to_nothing(data.bytes, data.length, &error);
        *byte = sound;
    }
    assert_at_least(refused, 1500); /* the rest are other numbers, which the checksum catches */
    text_free(&data);
    scenario_free(&scenario);
}

TEST(attachments_survive_whole_or_not_at_all)
{
    static const CutPoint points[] = {{0, 0}, {0.1, -3.25}};
    static const Modcod modcods[] = {{"QPSK 1/2", 1, 0.988858}, {"8PSK 3/5", 5.5, 1.779991}};
    static const Terminal terminals[] = {{{55.03, 82.92}, 0}, {{-1e-300, 2}, 1.5}};
    static const ClimateSite sites[] = {{{1, 2}, {NAN, 3, NAN}}, {{4, 5}, {60, NAN, -0.1}}};
    static const Attachment kinds[] = {ATTACHMENT_PATTERN, ATTACHMENT_MODCODS, ATTACHMENT_TERMINALS,
                                       ATTACHMENT_CLIMATE_SITES};
    const void *const items[] = {points, modcods, terminals, sites};
    const size_t sizes[] = {sizeof *points, sizeof *modcods, sizeof *terminals, sizeof *sites};
    for (int i = 0; i < COUNT_OF(kinds); i++) {
        const Attachment kind = kinds[i];
        SharedArray *array = NULL;
        Text data = {0};
        Error error;
        assert_ok(shared_append(&array, items[i], 2, sizes[i], &error), &error);
        attachment_encode(array, kind, &data);
        for (size_t size = 0; size <= data.length; size++) {
            SharedArray *read = NULL;
            const Bytes bytes = {(const unsigned char *)data.bytes, size, false};
            assert_int_equal(attachment_decode(&read, kind, bytes, &error), size == data.length);
            assert_true(size < data.length || shared_equal(read, array));
            shared_release(read);
        }
        shared_release(array);
        text_free(&data);
    }
}

TEST(a_map_of_the_wrong_size_is_refused)
{
    static const unsigned char one_value[] = {1, 0, 0, 0x80, 0x3F};
    SharedArray *read = NULL;
    Error error;
    assert_false(attachment_decode(&read, ATTACHMENT_R001_MAP,
                                   (Bytes){one_value, sizeof one_value, false}, &error));
    assert_contains(error.text, "damaged");
    assert_null(read);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_change_survives_as_a_delta_and_as_a_checkpoint),
        cmocka_unit_test(the_ends_of_every_range_survive),
        cmocka_unit_test(the_bytes_are_those_of_the_manual),
        cmocka_unit_test(parameters_may_be_missing_but_not_unknown),
        cmocka_unit_test(damage_is_an_error_and_never_a_crash),
        cmocka_unit_test(attachments_survive_whole_or_not_at_all),
        cmocka_unit_test(a_map_of_the_wrong_size_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
