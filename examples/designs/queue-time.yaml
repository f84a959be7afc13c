# When should cleaning stop, if cleaned parts spoil after 4.25 hours before a furnace?
upstream: { machines: [clean], ratePerHour: 3, mtbfHours: 10, mttrHours: 2 }
downstream: { machines: [furnace-1, furnace-2], ratePerHour: 1, mtbfHours: 20, mttrHours: 4 }
limitHours: 4.25
revenuePerPart: 1
lateCost: 2
