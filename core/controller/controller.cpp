#include "core/controller/controller.h"

#include "core/controller/text.h"

#include <algorithm>
#include <array>
#include <utility>

namespace shadowpair {
namespace {

void reindexGains(Controller& controller, Kind kind, const std::vector<int>& indices) {
    const auto reindex = [&](Matrix& matrix) {
        matrix = kind == Kind::Cv ? matrix.select(indices, firstIndices(matrix.columns()))
                                  : matrix.select(firstIndices(matrix.rows()), indices);
    };
    if (kind != Kind::Ff)
        reindex(controller.gains);
    if (kind != Kind::Mv)
        reindex(controller.ffGains);
}

/// Returns whether an ideal label names this limit of a CV. Letter case is ignored unless that is ambiguous.
bool namesLimit(std::string_view label, const Controller& controller, VariableRef cv, Side side) {
    const std::string& name = controller.variable(cv).name;
    const std::string exact = limitName(name, side);
    return label == exact || (equalIgnoringCase(label, exact) && !equalIgnoringCase(name, kindName(Kind::Mv)) &&
                              controller.find(label.substr(0, name.size())) == cv);
}

} // namespace

Revisions::Revisions(std::vector<Revision> all)
    : m_all(all.empty() ? nullptr : std::make_shared<const std::vector<Revision>>(std::move(all))) {}

std::span<const Revision> Revisions::all() const {
    return m_all ? std::span(*m_all) : std::span<const Revision>();
}

void Revisions::editEach(const std::function<void(Controller&)>& edit) {
    std::vector<Revision> edited(all().begin(), all().end());
    for (Revision& each : edited)
        edit(each.controller);
    *this = Revisions(std::move(edited));
}

bool Revisions::operator==(const Revisions& other) const {
    return m_all == other.m_all || std::ranges::equal(all(), other.all());
}

int Controller::size(Kind kind) const {
    return kind == Kind::Mv ? count(mvs) : (kind == Kind::Ff ? count(ffs) : count(cvs));
}

const Variable& Controller::variable(VariableRef ref) const {
    if (ref.kind == Kind::Mv)
        return mvs[ref.index];
    if (ref.kind == Kind::Ff)
        return ffs[ref.index];
    return cvs[ref.index];
}

Variable& Controller::variable(VariableRef ref) {
    return const_cast<Variable&>(std::as_const(*this).variable(ref));
}

std::vector<VariableRef> Controller::variables() const {
    std::vector<VariableRef> refs;
    for (const Kind kind : {Kind::Mv, Kind::Ff, Kind::Cv})
        for (int index = 0; index < size(kind); ++index)
            refs.push_back({kind, index});
    return refs;
}

std::vector<std::string> Controller::names() const {
    std::vector<std::string> all;
    for (const VariableRef ref : variables())
        all.push_back(variable(ref).name);
    return all;
}

std::vector<VariableRef> Controller::inputs() const {
    auto refs = variables();
    refs.resize(mvs.size() + ffs.size());
    return refs;
}

std::vector<VariableRef> Controller::mvsAndCvs() const {
    auto refs = variables();
    std::erase_if(refs, [](VariableRef ref) { return ref.kind == Kind::Ff; });
    return refs;
}

std::vector<std::string> Controller::subcontrollers() const {
    std::set<std::string> all;
    for (const VariableRef ref : mvsAndCvs())
        all.insert(site(ref).subcontrollers.begin(), site(ref).subcontrollers.end());
    for (const Revision& later : revisions.all())
        for (std::string& each : later.controller.subcontrollers())
            all.insert(std::move(each));
    return {all.begin(), all.end()};
}

bool Controller::serves(VariableRef ref) const {
    if (!(ref.kind == Kind::Mv ? mvs[ref.index].inService : cvs[ref.index].inService))
        return false;
    const auto& own = site(ref).subcontrollers;
    return switchedOff.empty() || own.empty() ||
           std::ranges::any_of(own, [&](const std::string& each) { return !switchedOff.contains(each); });
}

std::optional<VariableRef> Controller::find(std::string_view variableName) const {
    std::optional<VariableRef> loose;
    int looseMatches = 0;
    for (const VariableRef ref : variables()) {
        const std::string& candidate = variable(ref).name;
        if (candidate == variableName)
            return ref;
        if (equalIgnoringCase(candidate, variableName)) {
            loose = ref;
            ++looseMatches;
        }
    }
    return looseMatches == 1 ? loose : std::nullopt;
}

VariableRef Controller::add(Kind kind, std::string variableName) {
    const VariableRef ref{kind, size(kind)};
    auto indices = firstIndices(ref.index);
    indices.push_back(-1);
    reindexGains(*this, kind, indices);
    switch (kind) {
    case Kind::Mv: mvs.emplace_back(); break;
    case Kind::Ff: ffs.emplace_back(); break;
    case Kind::Cv: cvs.emplace_back(); break;
    }
    variable(ref).name = std::move(variableName);
    return ref;
}

void Controller::remove(VariableRef ref) {
    std::erase_if(schedule, [&](const SettingChange& change) {
        const Signal& key = change.key;
        return key.hasVariable() && (key.variable == ref || (key.isGain() && VariableRef{Kind::Mv, key.mv} == ref));
    });
    for (SettingChange& change : schedule) {
        Signal& key = change.key;
        key.variable.index -= key.variable.kind == ref.kind && key.variable.index > ref.index ? 1 : 0;
        key.mv -= ref.kind == Kind::Mv && key.mv > ref.index ? 1 : 0;
    }
    auto indices = firstIndices(size(ref.kind));
    std::erase(indices, ref.index);
    reindexGains(*this, ref.kind, indices);
    switch (ref.kind) {
    case Kind::Mv: mvs.erase(mvs.begin() + ref.index); break;
    case Kind::Ff: ffs.erase(ffs.begin() + ref.index); break;
    case Kind::Cv:
        for (Mv& mv : mvs)
            for (const Side side : allSides)
                std::erase_if(mv.ideal, [&](const std::string& label) { return namesLimit(label, *this, ref, side); });
        cvs.erase(cvs.begin() + ref.index);
        break;
    }
}

void Controller::rename(VariableRef ref, std::string newName) {
    if (ref.kind == Kind::Cv)
        for (Mv& mv : mvs)
            for (const Side side : allSides)
                std::ranges::replace_if(
                    mv.ideal, [&](const std::string& label) { return namesLimit(label, *this, ref, side); },
                    limitName(newName, side));
    variable(ref).name = std::move(newName);
}

VariableRef Controller::switchInputKind(VariableRef input) {
    const bool toFf = input.kind == Kind::Mv;
    const VariableRef switched = add(toFf ? Kind::Ff : Kind::Mv, {});
    variable(switched) = variable(input);
    if (toFf)
        ffs.back().value = mvs[input.index].value;
    else
        mvs.back().value = ffs[input.index].value;
    for (int cv = 0; cv < count(cvs); ++cv)
        gain(cv, switched) = gain(cv, input);
    remove(input);
    return switched;
}

std::string_view kindName(Kind kind) {
    return kind == Kind::Mv ? "MV" : (kind == Kind::Ff ? "FF" : "CV");
}

std::string_view sideName(Side side) {
    constexpr std::array names{"LO", "HI", "SP", "ET", "STEP"};
    return names[static_cast<std::size_t>(side)];
}

std::string_view sideWords(Side side) {
    constexpr std::array words{"low limit", "high limit", "setpoint", "external target", "step limit"};
    return words[static_cast<std::size_t>(side)];
}

std::string_view blockedName(Blocked blocked) {
    constexpr std::array names{"NONE", "UP", "DOWN", "BOTH"};
    return names[static_cast<std::size_t>(blocked)];
}

std::string_view blockedWords(Blocked blocked) {
    constexpr std::array words{"no longer wound up", "wound up, so that it can't rise",
                               "wound up, so that it can't fall", "wound up, so that it can't move"};
    return words[static_cast<std::size_t>(blocked)];
}

std::optional<Blocked> parseBlocked(std::string_view word) {
    for (const Blocked blocked : {Blocked::None, Blocked::Up, Blocked::Down, Blocked::Both})
        if (equalIgnoringCase(trimmed(word), blockedName(blocked)) || parseNumber(word) == static_cast<int>(blocked))
            return blocked;
    return std::nullopt;
}

std::string limitName(std::string_view variableName, Side side) {
    return std::string(variableName).append("-").append(sideName(side));
}

} // namespace shadowpair
