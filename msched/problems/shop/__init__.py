"""The whole shop: routes, set-ups, material dates and every kind of stop, in any mix."""
