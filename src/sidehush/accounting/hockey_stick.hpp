#pragma once

#include <sidehush/accounting/budget.hpp>
#include <sidehush/accounting/integer_law.hpp>

namespace sidehush {

/// Σ max(0, p(k) − e^ε·q(k)): the least δ with p(S) ≤ e^ε·q(S) + δ for every event S.
/// At ε = 0 it is the total variation distance.
/// Spec: HOCKEY-STICK
[[nodiscard]] Real hockey_stick(const IntegerLaw& p, const IntegerLaw& q, const mpq_class& epsilon);

/// Whether the DP inequality holds both ways between two laws. Throws std::domain_error in the
/// one case that enclosures cannot settle, when the divergence is δ to 65536 bits.
/// Spec: HOCKEY-STICK
[[nodiscard]] bool indistinguishable(const IntegerLaw& p, const IntegerLaw& q,
                                     const Budget& budget);

}  // namespace sidehush
