/// A layer's storage and reactions in the Laplace domain, where they reduce to `sink × c − source`.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "domain/domain.hpp"
#include "exact/block_uptake.hpp"

namespace seepline::exact {

/// The species that one recursion solves together, parents first.
using Family = std::vector<std::size_t>;

/// The reactions in a reservoir, per area. It gains `production` − `loss` × c.
template <class T>
struct ReservoirReactions {
  ReservoirReactions(const Boundary& end, const Family& family)
      : loss(zeros<T>(family.size())), production(loss) {
    const auto position = [&](std::size_t s) {
      return static_cast<std::size_t>(std::ranges::find(family, s) - family.begin());
    };
    for (const Reaction& reaction : end.reactions) {
      const std::size_t own = position(reaction.inputs[0]);
      if (own == family.size()) continue;
      for (const Reaction::Change& change : reaction.changes) {
        const double amount = change.amount * reacting_volume(end, reaction);
        entry(loss, position(change.species), own) -= amount * reaction.linear.dissolved;
        entry(production, position(change.species), 0) += amount * reaction.linear.constant;
      }
    }
  }
  T loss;
  T production;
};

/// What a zone starts with: the concentration in its water, and that with which its kinetic sites would be
/// at equilibrium.
template <class T>
struct ZoneStart {
  T water;
  T sites;
};

template <class T>
struct LayerStart {
  ZoneStart<T> mobile;
  ZoneStart<T> immobile;

  /// `factor` × (this + `distance` × `slope`).
  LayerStart moved(double factor, double distance, const LayerStart& slope) const {
    const auto part = [&](const T& own, const T& rise) { return factor * (own + distance * rise); };
    return {{part(mobile.water, slope.mobile.water), part(mobile.sites, slope.mobile.sites)},
            {part(immobile.water, slope.immobile.water), part(immobile.sites, slope.immobile.sites)}};
  }
};

/// From the mobile water's concentrations, or with an `extent` of 0 from their slopes.
template <class T>
LayerStart<T> layer_start(const Material& layer, const Family& family, const std::vector<double>& c,
                          double extent) {
  const auto zone = [&](bool is_mobile) -> ZoneStart<T> {
    const auto water = [&](std::size_t i) {
      const std::optional<double>& own = layer.initial_immobile[family[i]];
      return own && !is_mobile ? extent * *own : c[family[i]];
    };
    const auto sites = [&](std::size_t i) {
      const std::optional<double>& own = layer.initial_sorbed[family[i]];
      const Sorption& sorption = layer.sorption[family[i]];
      return own && sorption.is_kinetic()
                 ? extent * *own / ((1 - sorption.equilibrium_fraction) * sorption.kd)
                 : water(i);
    };
    return {column<T>(family.size(), water), column<T>(family.size(), sites)};
  };
  return {zone(true), zone(false)};
}

/// One zone with its kinetic sites. Its balance is `sink × c = source + what enters`.
template <class T>
class ZoneBalance {
 public:
  ZoneBalance(const Domain& domain, const Material& layer, const Family& family, Zone zone, bool is_mobile)
      : size_(family.size()), loss_(zeros<T>(size_)), site_loss_(loss_), production_(loss_) {
    const auto solid = [&](std::size_t i) { return zone.solid_share * layer.linear_sorption[family[i]]; };
    const auto instant = [&](std::size_t i) {
      return layer.sorption[family[i]].is_kinetic() ? layer.sorption[family[i]].equilibrium_fraction : 1;
    };
    water_ = diagonal<T>(size_, [&](std::size_t i) { return zone.water * layer.partition[family[i]]; });
    sorbed_ = diagonal<T>(size_, [&](std::size_t i) { return solid(i) * instant(i); });
    sites_ = diagonal<T>(size_, [&](std::size_t i) { return solid(i) * (1 - instant(i)); });
    site_rate_ = diagonal<T>(size_, [&](std::size_t i) { return layer.sorption[family[i]].kinetic_rate; });
    const auto position = [&](std::size_t s) {
      return static_cast<std::size_t>(std::ranges::find(family, s) - family.begin());
    };
    for (const Reaction* reaction : domain.reactions_in(layer)) {
      const std::size_t own = position(reaction->inputs[0]);
      if (own == size_ || !(is_mobile ? reaction->in_mobile : reaction->in_immobile)) continue;
      const LinearRate& rate = reaction->linear;
      for (const Reaction::Change& change : reaction->changes) {
        const std::size_t row = position(change.species);
        entry(loss_, row, own) -= change.amount * (rate.dissolved * entry(water_, own, own) +
                                                   rate.sorbed * entry(sorbed_, own, own));
        entry(site_loss_, row, own) -= change.amount * rate.sorbed;
        entry(production_, row, 0) += change.amount * rate.constant * zone.water;
      }
    }
  }

  void set(Complex s) {
    over_s_ = inverse(s);
    const T lag = diagonal<T>(
        size_, [&](std::size_t i) { return inverse(s + entry(site_rate_, i, i) + entry(site_loss_, i, i)); });
    site_response_ = lag * sites_;
    const T release = s * site_response_ + site_loss_ * site_response_;
    sink = s * (water_ + sorbed_) + loss_ + release * site_rate_;
    given_back_ = sites_ - release;
  }

  /// These are linear, so they serve for integrals over depth too. `extent` is then the thickness, in place
  /// of 1.
  T source(const ZoneStart<T>& initial, double extent) const {
    return (water_ + sorbed_) * initial.water + given_back_ * initial.sites +
           (extent * over_s_) * production_;
  }
  T on_sites(const T& c, const ZoneStart<T>& initial) const {
    return site_response_ * (site_rate_ * c + initial.sites);
  }
  T sorbed(const T& c, const ZoneStart<T>& initial) const { return sorbed_ * c + on_sites(c, initial); }
  T stored(const T& c, const ZoneStart<T>& initial) const { return water_ * c + sorbed(c, initial); }
  T reacting(const T& c, const ZoneStart<T>& initial, double extent) const {
    return loss_ * c + site_loss_ * on_sites(c, initial) - (extent * over_s_) * production_;
  }

  T sink;

 private:
  std::size_t size_;
  T loss_;
  T site_loss_;
  T production_;
  T water_;
  T sorbed_;
  T sites_;
  T site_rate_;
  Complex over_s_;
  T site_response_;
  T given_back_;  ///< of what the sites start with
};

template <class T>
class LayerBalance {
 public:
  LayerBalance(const Domain& domain, const Material& layer, const Family& family)
      : layer_(layer), family_(family), mobile_(domain, layer, family, layer.mobile_zone, true) {
    if (layer.immobile_zone.water > 0) immobile_.emplace(domain, layer, family, layer.immobile_zone, false);
    if (layer.fractures) uptake_.emplace(layer.fractures->sets);
    lateral_loss = layer.lateral_flow.darcy_flux.after(0) / layer.lateral_flow.length;
  }

  void set(Complex s) {
    const std::size_t size = family_.size();
    mobile_.set(s);
    sink = mobile_.sink + diagonal<T>(size, [&](std::size_t) { return lateral_loss; });
    if (!immobile_) return;
    immobile_->set(s);
    if (uptake_) {
      follows_ = passes_ = diagonal<T>(size, [&](std::size_t i) {
        const double bulk_dispersion =
            layer_.porosity * layer_.partition[family_[i]] * layer_.diffusion[family_[i]].after(0);
        return bulk_dispersion > 0
                   ? (*uptake_)(entry(immobile_->sink, i, i) *
                                (std::pow(layer_.fractures->spacing / 2, 2) / bulk_dispersion))
                   : 0;
      });
      keeps_ = inverse(immobile_->sink) *
               diagonal<T>(size, [&](std::size_t i) { return 1.0 - entry(follows_, i, i); });
    } else {
      const T exchange =
          diagonal<T>(size, [&](std::size_t i) { return layer_.immobile->exchange_rate[family_[i]]; });
      keeps_ = inverse(immobile_->sink + exchange);
      follows_ = keeps_ * exchange;
      passes_ = exchange * keeps_;
    }
    sink = sink + passes_ * immobile_->sink;
  }

  T source(const LayerStart<T>& initial, double extent) const {
    const T own = mobile_.source(initial.mobile, extent);
    return immobile_ ? own + passes_ * immobile_->source(initial.immobile, extent) : own;
  }
  T immobile(const T& c, const LayerStart<T>& initial, double extent) const {
    return immobile_ ? follows_ * c + keeps_ * immobile_->source(initial.immobile, extent) : c;
  }
  /// Adds up `part(zone, its concentration, its start)` over the zones.
  template <class Part>
  T total(const T& c, const LayerStart<T>& initial, double extent, const Part& part) const {
    const T own = part(mobile_, c, initial.mobile);
    return immobile_ ? own + part(*immobile_, immobile(c, initial, extent), initial.immobile) : own;
  }

  T sink;
  double lateral_loss = 0;

 private:
  const Material& layer_;
  Family family_;
  ZoneBalance<T> mobile_;
  std::optional<ZoneBalance<T>> immobile_;
  std::optional<BlockUptake> uptake_;
  T follows_;  ///< the immobile concentration per mobile one
  T keeps_;    ///< and per source of its own
  T passes_;   ///< the share of that source that reaches the mobile zone
};

}  // namespace seepline::exact
