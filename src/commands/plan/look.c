#include "service.h"

#include "beamplan/geo/serving.h"
#include "beamplan/model/spot.h"

static void say_service(const Call *call, const Model *model, int beam, Place place)
{
    const Direction towards = direction_to_place(&call->scenario->parameters.orbit, place);
    const double off_axis_deg =
        to_deg(angle_between_rad(model->payload.cells[beam].points[CELL_CENTRE], towards));
    const double sinr_db = spot_sinr_db(model, beam, place);
    const char *name = call->scenario->beams[beam].name;
    result_text(call->result, "beam", name);
    result_real(call->result, "off_axis_deg", off_axis_deg);
    result_real(call->result, "sinr_db", sinr_db);
    if (isnan(sinr_db)) {
        result_say(call->result, "Beam %s covers it, %.3f deg off its axis, but has no carrier.",
                   name, off_axis_deg);
    } else {
        result_say(
            call->result,
            "Beam %s serves it, %.3f deg off its axis; its worst carrier has %.2f dB there%s.",
            name, off_axis_deg, sinr_db, payload_fade_text(&model->payload, beam).text);
    }
}

bool run_look(Call *call)
{
    const Parameters *parameters = &call->scenario->parameters;
    Place place;
    if (!call_place(call, 0, &place)) {
        return false;
    }
    const Look look = look_from(&parameters->orbit, place);
    const bool visible = look.elevation_deg >= 0;
    const bool usable = look.elevation_deg >= parameters->min_elevation_deg;
    result_real(call->result, "elevation_deg", look.elevation_deg);
    result_real(call->result, "azimuth_deg", look.azimuth_deg);
    result_real(call->result, "range_km", look.range_km);
    result_flag(call->result, "visible", visible);
    result_say(call->result, "Elevation %.2f deg, azimuth %.2f deg, range %.0f km%s.",
               look.elevation_deg, look.azimuth_deg, look.range_km,
               usable    ? ""
               : visible ? ": under terminal.min_elevation"
                         : ": below the horizon");
    Serving serving;
    const bool ok = serving_init(&serving, call->scenario, call->error);
    const int beam = ok ? serving_find(&serving, place) : SERVING_NO_BEAM;
    serving_free(&serving);
    result_flag(call->result, "covered", beam >= 0);
    if (beam < 0) {
        result_say(call->result, "No beam covers it.");
        return ok;
    }
    const Model *model = call_model(call);
    if (model) {
        say_service(call, model, beam, place);
    }
    return model != NULL;
}
