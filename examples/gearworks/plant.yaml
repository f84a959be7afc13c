# A maker of gearboxes and pump drives: 25 people in four crews, round the clock.
id: gearworks
timeZone: Europe/Berlin
start: 2026-01-05T06:00:00+01:00
actuals: assumed
pieces: whole

calendar:
  shifts:
    - { id: early, from: '06:00', to: '14:00', breaks: [{ from: '10:00', to: '10:30' }] }
    - { id: late, from: '14:00', to: '22:00', breaks: [{ from: '18:00', to: '18:30' }] }
    - { id: night, from: '22:00', to: '06:00', breaks: [{ from: '02:00', to: '02:30' }] }

crews:
  - { id: A, from: 2026-01-05, rotation: &rotation [early, early, late, late, night, night, off, off] }
  - { id: B, from: 2026-01-07, rotation: *rotation }
  - { id: C, from: 2026-01-09, rotation: *rotation }
  - { id: D, from: 2026-01-11, rotation: *rotation }

skills:
  - { id: turning, gainPerHour: 0.03, practiceGainPerHour: 0.001, decayPerShift: 0.001, trainingHoursPerShift: 8, trainingCost: 30 }
  - { id: hobbing, gainPerHour: 0.02, practiceGainPerHour: 0.001, decayPerShift: 0.001, trainingHoursPerShift: 8, trainingCost: 30 }
  - { id: welding, gainPerHour: 0.02, practiceGainPerHour: 0.001, decayPerShift: 0.001, trainingHoursPerShift: 8, trainingCost: 40, signOff: true, validDays: 730 }
  - { id: assembly, gainPerHour: 0.05, practiceGainPerHour: 0.001, decayPerShift: 0.002, trainingHoursPerShift: 16, trainingCost: 20 }

workers:
  - { id: A1, crew: A, skills: { turning: 0.9, hobbing: 0.7 } }
  - { id: A2, crew: A, skills: { turning: 0.8, assembly: 0.5 } }
  - { id: A3, crew: A, skills: { hobbing: 0.9, turning: 0.55 } }
  - { id: A4, crew: A, skills: { welding: 0.9, assembly: 0.7 } }
  - { id: A5, crew: A, skills: { assembly: 0.9, welding: 0.5 } }
  - { id: A6, crew: A, skills: { assembly: 0.8 } }
  - { id: B1, crew: B, skills: { turning: 0.9 } }
  - { id: B2, crew: B, skills: { turning: 0.7, hobbing: 0.65 } }
  - { id: B3, crew: B, skills: { hobbing: 0.85, assembly: 0.62 } }
  - { id: B4, crew: B, skills: { welding: 0.8, turning: 0.5 } }
  - { id: B5, crew: B, skills: { assembly: 0.9, welding: 0.65 } }
  - { id: B6, crew: B, skills: { assembly: 0.75, hobbing: 0.5 } }
  - { id: C1, crew: C, skills: { turning: 0.95, welding: 0.55 } }
  - { id: C2, crew: C, skills: { turning: 0.75, assembly: 0.7 } }
  - { id: C3, crew: C, skills: { hobbing: 0.8 } }
  - { id: C4, crew: C, skills: { welding: 0.85, hobbing: 0.55 } }
  - { id: C5, crew: C, skills: { assembly: 0.85 } }
  - { id: C6, crew: C, skills: { assembly: 0.55, turning: 0.4 } }
  - { id: D1, crew: D, skills: { turning: 0.85, hobbing: 0.58 } }
  - { id: D2, crew: D, skills: { turning: 0.65, welding: 0.7 } }
  - { id: D3, crew: D, skills: { hobbing: 0.9, assembly: 0.5 } }
  - { id: D4, crew: D, skills: { welding: 0.9 } }
  - { id: D5, crew: D, skills: { assembly: 0.9, turning: 0.62 } }
  - { id: D6, crew: D, skills: { assembly: 0.7 } }
  - { id: apprentice, shifts: [early], hoursPerShift: 6, skills: { assembly: 0.5, turning: 0.3 } }

machines:
  - { id: lathe-1, setUpFor: turn-shaft }
  - { id: lathe-2, setUpFor: turn-shaft }
  - { id: hobber, setUpFor: cut-gear }
  - { id: weld-cell }

materials:
  - { id: bar, stock: 2400, whole: false }
  - { id: plate, stock: 1000 }
  - { id: shaft, stock: 30, holdingCost: 0.1 }
  - { id: spindle, stock: 10, holdingCost: 0.1 }
  - { id: gear, stock: 40, holdingCost: 0.1 }
  - { id: pinion, stock: 10, holdingCost: 0.1 }
  - { id: housing, stock: 15, holdingCost: 0.3 }
  - { id: gearbox, stock: 4, holdingCost: 1, backlogCost: 60 }
  - { id: pump-drive, stock: 6, holdingCost: 0.8, backlogCost: 40 }

operations:
  - { id: turn-shaft, skill: turning, machines: [lathe-1, lathe-2], rate: 8, setupHours: 0.5, unitCost: 2, inputs: { bar: 1 }, outputs: { shaft: 1 } }
  - { id: turn-spindle, skill: turning, machines: [lathe-1, lathe-2], rate: 8, setupHours: 0.5, unitCost: 2, inputs: { bar: 1 }, outputs: { spindle: 1 } }
  - { id: cut-gear, skill: hobbing, machines: [hobber], rate: 20, setupHours: 0.5, unitCost: 1.5, inputs: { bar: 0.5 }, outputs: { gear: 1 } }
  - { id: cut-pinion, skill: hobbing, machines: [hobber], rate: 20, setupHours: 0.5, unitCost: 1.5, inputs: { bar: 0.5 }, outputs: { pinion: 1 } }
  - { id: weld-housing, skill: welding, machines: [weld-cell], rate: 10, unitCost: 4, inputs: { plate: 2 }, outputs: { housing: 1 } }
  - { id: build-gearbox, skill: assembly, rate: 2, unitCost: 6, inputs: { housing: 1, shaft: 2, gear: 3 }, outputs: { gearbox: 1 } }
  - { id: build-pump-drive, skill: assembly, rate: 4, unitCost: 4, inputs: { housing: 1, spindle: 1, pinion: 1 }, outputs: { pump-drive: 1 } }
