/* Keys that act on the selected beam and channel, each by running a command. */
#include "beamplan/ui/console.h"
#include "beamplan/ui/panes/panes.h"
#include "beamplan/ui/run.h"

#include <stdlib.h>

static const double nudge_pitches = 0.125;

static QuotedName selected(const Ui *ui)
{
    return quoted_name(ui, ui->scene.selected);
}

void beam_nudge(Ui *ui, Press press)
{
    const Model *model = ui->scene.model;
    const Orbit *orbit = &model->scenario.parameters.orbit;
    const double width_deg = scenario_beam_width_deg(&model->scenario, ui->scene.selected);
    const double step_km = press_steps(press) * nudge_pitches * lattice_pitch_km(orbit, width_deg);
    PlanePoint point = model->payload.cells[ui->scene.selected].plane;
    Place place;
    if (press.which <= WAY_DOWN) {
        point.y_km -= step_km;
    } else {
        point.x_km += step_km;
    }
    if (ground_place(orbit, direction_to_plane(orbit, point), &place)) {
        run_shown(ui, "beam move %s %.4f %.4f", selected(ui).text, place.lat_deg, place.lon_deg);
    } else {
        console_say(ui, LINE_WARNING, "The beam would leave the Earth.");
    }
}

/* About a tenth of the figure, and round. */
static double step_mbps(double mbps, int steps, double carrier_mbps)
{
    for (int i = 0; i < abs(steps); i++) {
        const double size = mbps > 0 ? mbps * (steps > 0 ? 1 + 1e-9 : 1 - 1e-9) : 0;
        const double step = plot_round_step(fmax(size, carrier_mbps) / 20);
        mbps = fmax(
            step * (steps > 0 ? floor(mbps / step + 1e-6) + 1 : ceil(mbps / step - 1e-6) - 1), 0);
    }
    return mbps;
}

/* Steps whichever demand the beam has: users by a carrier's worth. With none it starts from what it
 * has, in Mbit/s if that is how the others ask. */
void beam_demand(Ui *ui, Press press)
{
    const Scene *scene = &ui->scene;
    const Scenario *scenario = scene->scenario;
    const Beam *beam = &scenario->beams[scene->selected];
    const BeamFigures *figures = &scene->figures[scene->selected];
    const bool open = beam_is_open(beam);
    const bool traffic = open ? scene->totals.traffic_beams > 0 : demand_is_traffic(beam);
    const BeamField field = traffic                               ? BEAM_MBPS
                            : open || beam_has(beam, BEAM_DEMAND) ? BEAM_DEMAND
                                                                  : BEAM_USERS;
    const double now = !open     ? beam->fields[field]
                       : traffic ? figures->rate_bps / 1e6
                                 : figures->carriers;
    const int stride = field == BEAM_USERS ? scenario->parameters.carrier.slots : 1;
    const double stepped =
        traffic ? step_mbps(now, press_steps(press), demand_carrier_rate_bps(scenario) / 1e6)
                : now + press_steps(press) * stride;
    const double wanted = fmax(fmin(stepped, beam_field_spec(field)->range.max), 0);
    if (open || wanted != now) {
        run_shown(ui, "beam set %s %s %.12g", selected(ui).text, beam_field_name(field), wanted);
    }
}

void beam_pin(Ui *ui, Press press)
{
    const Scene *scene = &ui->scene;
    const Scenario *scenario = scene->scenario;
    const bool pinned = scene_has_mark(scene, scene->selected, MARK_PINNED);
    Text channels = {0};
    (void)press;
    channels_format(scenario_marks(scenario, scene->selected, pinned ? MARK_PINNED : MARK_HELD),
                    scenario->words, &channels);
    if (channels.length > 0) {
        run_shown(ui, "%s %s %s", pinned ? "unpin" : "pin", selected(ui).text, channels.bytes);
    } else {
        console_say(ui, LINE_WARNING, "The beam has no carrier to pin.");
    }
    text_free(&channels);
}

void beam_explain(Ui *ui, Press press)
{
    (void)press;
    if (ui->session->view.channel == WEAKEST_CHANNEL) {
        run_shown(ui, "why %s", selected(ui).text);
    } else {
        run_shown(ui, "why %s %d", selected(ui).text, ui->scene.channel);
    }
}

void channel_step(Ui *ui, Press press)
{
    const int count = channel_count(&ui->scene.scenario->parameters);
    run_quietly(ui, "select %s %d", selected(ui).text,
                (ui->scene.channel + count + press_steps(press)) % count);
}

void channel_follow(Ui *ui, Press press)
{
    (void)press;
    run_quietly(ui, "select %s weakest", selected(ui).text);
}

/* The channel is fixed first, so that the same key takes the change back. */
static void toggle(Ui *ui, Mark mark, const char *set, const char *clear)
{
    const int channel = ui->scene.channel;
    const QuotedName beam = selected(ui);
    const bool marked = scenario_marked(ui->scene.scenario, ui->scene.selected, mark, channel);
    run_quietly(ui, "select %s %d", beam.text, channel);
    run_shown(ui, "%s %s %d", marked ? clear : set, beam.text, channel);
}

void channel_hold(Ui *ui, Press press)
{
    (void)press;
    toggle(ui, MARK_HELD, "assign", "unassign");
}

void channel_ban(Ui *ui, Press press)
{
    (void)press;
    toggle(ui, MARK_BANNED, "ban", "unban");
}
