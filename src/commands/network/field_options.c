#include "field_options.h"

bool field_options_read(const Call *call, Beam *beam)
{
    for (BeamField field = 0; field < BEAM_FIELD_COUNT; field++) {
        const BeamFieldSpec *spec = beam_field_spec(field);
        const double value = call_number(call, spec->name, NAN);
        beam->fields[field] = value;
        /* The option has checked all but a step that is not 1. */
        if (!isnan(value) && spec->step > 0 && spec->step != 1 &&
            !beam_parse_field(beam, field, number_text(value).text, call->error)) {
            return false;
        }
    }
    return true;
}
