#pragma once

#include "tests/support/histories.h"

namespace shadowpair::test {

/// Two feeds share a capacity of 15. The first earns 3 an hour and may go to 10, and the second earns 1 and may go to
/// 7.5. So the first sits at its limit, and the second fills the capacity.
inline Controller twoFeeds() {
    Controller model = makeController({-3, -1}, {{1, 1}});
    model.currency = "$/h";
    model.mvs[0].low = model.mvs[1].low = 0;
    model.mvs[0].high = 10;
    model.mvs[0].typicalMove = 1;
    model.mvs[1].high = 7.5;
    model.cvs[0].high = 15;
    model.cvs[0].eceHigh = 1;
    return model;
}

/// Adds values and a prediction of 0 to the columns, and reviews them.
inline Review reviewOfFeeds(const Controller& model, Columns columns, std::optional<Source> source = {}) {
    const std::vector<double> zeros(columns.begin()->second.size());
    columns.insert({{"MV1.value", zeros}, {"MV2.value", zeros}, {"CV1.prediction", zeros}});
    if (source && source != Source::Replay)
        addTargets(columns, model);
    Progress progress;
    return reviewHistory(model, scenarioOf(model, tagsOf(columns)).history, source, progress);
}

} // namespace shadowpair::test
