#pragma once

#include <sidehush/audit/audit.hpp>

#include <nlohmann/json_fwd.hpp>

#include <string>

namespace sidehush {

/// The bound, rounded down, to enough digits to tell it from the claim.
[[nodiscard]] std::string bound_text(const AuditResult& result);

/// The verdict in one sentence.
/// Spec: AUDIT-REPORT
[[nodiscard]] std::string audit_verdict(const AuditResult& result);

/// What this many rows could have missed.
/// Spec: AUDIT-REPORT
[[nodiscard]] std::string blind_spot_sentence(const AuditResult& result);

/// The verdict, the event with its two frequencies, and the blind spot. Safe for a terminal.
/// Spec: AUDIT-REPORT
[[nodiscard]] std::string audit_text(const AuditResult& result);

[[nodiscard]] nlohmann::ordered_json audit_json(const AuditResult& result);

}  // namespace sidehush
