#include "beamplan/shell/plots.h"
#include "beamplan/ui/panes/panes.h"
#include "beamplan/ui/run.h"
#include "chart.h"

static const Plot *live_plot(Ui *ui)
{
    const Scene *scene = &ui->scene;
    const Chart chart = ui->session->view.chart;
    Plot *plot = &ui->plot.plot;
    if (!stamp_renew(&ui->plot.stamp, scene->version, (int)chart,
                     chart == CHART_HISTOGRAM ? 0 : scene->selected, 0)) {
        return plot;
    }
    plot_free(plot);
    if (chart == CHART_PATTERN) {
        plot_pattern(plot, scene->model, scene->selected);
    } else if (chart == CHART_HISTOGRAM && scene->totals.served > 0) {
        plot_histogram(plot, scene->model);
    } else if (chart == CHART_ZONE && scene->selected >= 0) {
        plot_zone(plot, scene->model, scene->selected);
    }
    return plot;
}

static void draw(Ui *ui, Box body, Title *title)
{
    const bool result = ui->session->view.chart == CHART_RESULT;
    if (!result && !ui->scene.model) {
        return;
    }
    const Plot *plot = result ? &ui->session->last_plot : live_plot(ui);
    if (plot->failed || plot->series_count == 0) {
        draw_notice(body, plot->failed ? "Out of memory."
                          : result     ? "No command has returned a plot yet. Try 'clusters'."
                                       : "There are no carriers to plot.");
        return;
    }
    title->name = ui->session->view.chart == CHART_PATTERN ? title->name : "Plot";
    snprintf(title->subject, sizeof title->subject, "%s%s",
             result && ui->plot.result_changes != ui->session->changes ? "(earlier) " : "",
             plot->title);
    chart_draw(body, plot);
}

const PaneType pattern_pane = {"Pattern", NEEDS_NOTHING, draw, NULL};

void pattern_chart(Ui *ui, Press press)
{
    const int count = ui->session->plots > 0 ? CHART_COUNT : CHART_RESULT;
    const int chart = press_cycle(press, (int)ui->session->view.chart, count);
    run_quietly(ui, "view plot=%s", view_choice(CHART_CHOICES, chart).text);
}

void pattern_clusters(Ui *ui, Press press)
{
    (void)press;
    run_shown(ui, "clusters");
}
