// Jobs for the audit's tests.
#pragma once

#include <random>
#include <string>
#include <vector>

#include "tducb/properties/audit.hpp"

namespace tducb::properties::records {

/// Numbers separated by spaces.
std::vector<Rational> numbers(const std::string& text);

/// With a ceiling of 100.
RecordedJob job(const std::string& demand, const std::string& bids, const std::string& capacities,
                const std::string& allocation, const std::string& payments);

/// Few different numbers, so that ties, zero capacities, exact covers and shortfalls are common.
Auction random_auction(std::mt19937& random);

/// The same, with every number a short decimal.
Auction random_decimal_auction(std::mt19937& random);

/// What an honest operator records, with equal bids ranked at random.
RecordedJob cleared(const Auction& auction, reference::Rule rule, std::mt19937& random);

/// One to a line: "agreement payment 1: 14, not 20".
std::string described(const std::vector<Finding>& findings);
std::string described(const RecordedJob& job);

/// The findings of a new auditor.
std::string audited(const RecordedJob& job, const AuditTerms& terms = {});

}  // namespace tducb::properties::records
