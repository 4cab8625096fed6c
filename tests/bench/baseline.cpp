#include "tests/bench/baseline.h"

#include "core/io/controller/controller_file.h"

#include <fast_float/fast_float.h>
#include <glpk.h>

#include <cmath>
#include <memory>

namespace shadowpair::bench {
namespace {

/// One variable's cells in the current row.
struct Reading {
    double origin = 0;
    double low = 0;
    double high = 0;
    double inService = 1;
};

int boundsType(double low, double high) {
    if (std::isinf(low))
        return std::isinf(high) ? GLP_FR : GLP_UP;
    if (std::isinf(high))
        return GLP_LO;
    return low == high ? GLP_FX : GLP_DB;
}

class Baseline {
public:
    explicit Baseline(const Controller& controller) : m_mvCount(count(controller.mvs)) {
        glp_init_smcp(&m_settings);
        m_settings.msg_lev = GLP_MSG_OFF;
        m_settings.meth = GLP_DUALP; // the last basis stays priced when only bounds move
        glp_add_cols(m_lp.get(), m_mvCount);
        glp_add_rows(m_lp.get(), count(controller.cvs));
        m_readings.reserve(controller.mvs.size() + controller.cvs.size());
        for (int mv = 0; mv < m_mvCount; ++mv) {
            addReading(controller.mvs[mv], "value", controller.mvs[mv].value);
            glp_set_obj_coef(m_lp.get(), mv + 1, controller.mvs[mv].cost);
            std::vector<int> rows{0};
            std::vector<double> gains{0};
            for (int cv = 0; cv < count(controller.cvs); ++cv) {
                rows.push_back(cv + 1);
                gains.push_back(controller.gains(cv, mv));
            }
            glp_set_mat_col(m_lp.get(), mv + 1, count(controller.cvs), rows.data(), gains.data()); // it drops zeros
        }
        for (const Cv& cv : controller.cvs)
            addReading(cv, "prediction", cv.prediction);
        glp_term_out(GLP_OFF);
        glp_scale_prob(m_lp.get(), GLP_SF_AUTO);
    }

    void addLine(std::string_view line) {
        if (m_columns.empty()) {
            for (const std::string& name : splitAtAny(line.substr(line.find(',') + 1), ","))
                m_columns.push_back(m_cells.contains(name) ? m_cells[name] : &m_unused);
            return;
        }
        const char* const end = line.data() + line.size();
        const char* at = line.data();
        for (double* cell : m_columns) {
            at = std::find(at, end, ',');
            at += at != end ? 1 : 0;
            at = fast_float::from_chars(at, end, *cell).ptr;
        }
        solve();
    }

    std::int64_t optimal() const { return m_optimal; }

    void solve() {
        for (int i = 0; i < count(m_readings); ++i) {
            const Reading& reading = m_readings[i];
            const double roomWhenOff = i < m_mvCount ? 0 : infinity;
            const double low = reading.inService != 0 ? reading.low - reading.origin : -roomWhenOff;
            const double high = reading.inService != 0 ? reading.high - reading.origin : roomWhenOff;
            if (i < m_mvCount)
                glp_set_col_bnds(m_lp.get(), i + 1, boundsType(low, high), low, high);
            else
                glp_set_row_bnds(m_lp.get(), i - m_mvCount + 1, boundsType(low, high), low, high);
        }
        if (glp_simplex(m_lp.get(), &m_settings) != 0)
            glp_std_basis(m_lp.get());
        else if (glp_get_status(m_lp.get()) == GLP_OPT)
            ++m_optimal;
    }

private:
    template <typename MvOrCv>
    void addReading(const MvOrCv& variable, const std::string& originField, double origin) {
        m_readings.push_back({origin, variable.low, variable.high, variable.inService ? 1.0 : 0.0});
        Reading& reading = m_readings.back();
        m_cells[variable.name + "." + originField] = &reading.origin;
        m_cells[variable.name + ".low"] = &reading.low;
        m_cells[variable.name + ".high"] = &reading.high;
        m_cells[variable.name + ".in_service"] = &reading.inService;
    }

    int m_mvCount;
    std::unique_ptr<glp_prob, void (*)(glp_prob*)> m_lp{glp_create_prob(), glp_delete_prob};
    glp_smcp m_settings{};
    std::vector<Reading> m_readings; ///< MVs, then CVs
    std::map<std::string, double*> m_cells;
    std::vector<double*> m_columns;
    double m_unused = 0;
    std::int64_t m_optimal = 0;
};

} // namespace

void runBaseline(const Workload& workload) {
    const Controller controller = readController({workload.model}).controller;
    if (controller.mvs.empty() || controller.cvs.empty())
        throw InputError({workload.model}, "The benchmark needs a controller with MVs and CVs.");
    Baseline baseline(controller);
    forEachLine(workload.histories.front(), [&](std::string_view line) { baseline.addLine(line); });
    if (baseline.optimal() == 0)
        throw InputError({workload.model}, "The baseline found no optimum in any interval, so it is no yardstick.");
}

void solveWithGlpk(const Controller& controller) {
    Baseline baseline(controller);
    baseline.solve();
    if (baseline.optimal() == 0)
        throw InputError({controller.name}, "GLPK found no optimum, so its time is no yardstick.");
}

} // namespace shadowpair::bench
