\ Problem name: feedmill
\
\ One month of a compound feed mill: buy 13 raw materials and blend five feeds at the least cost.
\ The figures are made up, though of realistic size. docs/studies.md walks through a study of it.
\
\   buy_MATERIAL     tonnes bought, at a price in euros a tonne
\   FEED_MATERIAL    tonnes of a material in a feed
\   make_FEED        tonnes made, at a cost for milling and for the premix, which is 1% of the mass

Minimize
 COST: 215 buy_grain_wheat + 192 buy_grain_barley + 228 buy_grain_maize + 158 buy_wheat_bran
     + 205 buy_beet_pulp + 286 buy_peas + 412 buy_meal_soy + 288 buy_meal_rape + 262 buy_meal_sunflower
     + 1040 buy_oil + 1650 buy_lysine + 48 buy_limestone + 690 buy_phosphate + 34 make_broiler + 27 make_layer
     + 25 make_pig + 26 make_sow + 22 make_dairy

Subject To
\ What is bought is used.
 STOCK_grain_wheat: buy_grain_wheat - broiler_grain_wheat - layer_grain_wheat - pig_grain_wheat
     - sow_grain_wheat - dairy_grain_wheat = 0
 STOCK_grain_barley: buy_grain_barley - broiler_grain_barley - layer_grain_barley - pig_grain_barley
     - sow_grain_barley - dairy_grain_barley = 0
 STOCK_grain_maize: buy_grain_maize - broiler_grain_maize - layer_grain_maize - pig_grain_maize
     - sow_grain_maize - dairy_grain_maize = 0
 STOCK_wheat_bran: buy_wheat_bran - layer_wheat_bran - pig_wheat_bran - sow_wheat_bran - dairy_wheat_bran = 0
 STOCK_beet_pulp: buy_beet_pulp - pig_beet_pulp - sow_beet_pulp - dairy_beet_pulp = 0
 STOCK_peas: buy_peas - broiler_peas - layer_peas - pig_peas - sow_peas - dairy_peas = 0
 STOCK_meal_soy: buy_meal_soy - broiler_meal_soy - layer_meal_soy - pig_meal_soy - sow_meal_soy
     - dairy_meal_soy = 0
 STOCK_meal_rape: buy_meal_rape - broiler_meal_rape - layer_meal_rape - pig_meal_rape - sow_meal_rape
     - dairy_meal_rape = 0
 STOCK_meal_sunflower: buy_meal_sunflower - layer_meal_sunflower - pig_meal_sunflower - sow_meal_sunflower
     - dairy_meal_sunflower = 0
 STOCK_oil: buy_oil - broiler_oil - layer_oil - pig_oil - sow_oil - dairy_oil = 0
 STOCK_lysine: buy_lysine - broiler_lysine - layer_lysine - pig_lysine - sow_lysine = 0
 STOCK_limestone: buy_limestone - broiler_limestone - layer_limestone - pig_limestone - sow_limestone
     - dairy_limestone = 0
 STOCK_phosphate: buy_phosphate - broiler_phosphate - layer_phosphate - pig_phosphate - sow_phosphate
     - dairy_phosphate = 0

\ The footprint of the purchases, in tonnes of CO2 equivalent, and the hours of the pellet press.
 CO2: 0.43 buy_grain_wheat + 0.4 buy_grain_barley + 0.52 buy_grain_maize + 0.27 buy_wheat_bran
     + 0.36 buy_beet_pulp + 0.39 buy_peas + 2.6 buy_meal_soy + 0.62 buy_meal_rape + 0.7 buy_meal_sunflower
     + 2.1 buy_oil + 4.3 buy_lysine + 0.03 buy_limestone + 1.1 buy_phosphate <= 11000
 PRESS: 0.06 make_broiler + 0.05 make_pig + 0.05 make_sow + 0.07 make_dairy <= 640

\ The broiler feed. Energy is in MJ/kg, and the other contents are percentages.
 DEMAND_broiler: make_broiler >= 3000
 MASS_broiler: broiler_grain_wheat + broiler_grain_barley + broiler_grain_maize + broiler_peas
     + broiler_meal_soy + broiler_meal_rape + broiler_oil + broiler_lysine + broiler_limestone
     + broiler_phosphate - 0.99 make_broiler = 0
 ENERGY_broiler: 13 broiler_grain_wheat + 11.8 broiler_grain_barley + 13.8 broiler_grain_maize
     + 12.1 broiler_peas + 10.6 broiler_meal_soy + 8.6 broiler_meal_rape + 35.5 broiler_oil
     + 15.5 broiler_lysine - 12.6 make_broiler >= 0
 PROTEIN_broiler: 11.5 broiler_grain_wheat + 10.3 broiler_grain_barley + 8 broiler_grain_maize
     + 21 broiler_peas + 46.5 broiler_meal_soy + 33.8 broiler_meal_rape + 94 broiler_lysine - 20 make_broiler
     >= 0
 LYSINE_broiler: 0.32 broiler_grain_wheat + 0.37 broiler_grain_barley + 0.24 broiler_grain_maize
     + 1.5 broiler_peas + 2.85 broiler_meal_soy + 1.82 broiler_meal_rape + 78 broiler_lysine
     - 1.2 make_broiler >= 0
 CALCIUM_broiler: 0.05 broiler_grain_wheat + 0.06 broiler_grain_barley + 0.02 broiler_grain_maize
     + 0.1 broiler_peas + 0.32 broiler_meal_soy + 0.76 broiler_meal_rape + 38 broiler_limestone
     + 17 broiler_phosphate - 0.85 make_broiler >= 0
 PHOSPHORUS_broiler: 0.3 broiler_grain_wheat + 0.34 broiler_grain_barley + 0.26 broiler_grain_maize
     + 0.4 broiler_peas + 0.64 broiler_meal_soy + 1.1 broiler_meal_rape + 22 broiler_phosphate
     - 0.6 make_broiler >= 0
 FIBRE_broiler: 2.4 broiler_grain_wheat + 4.7 broiler_grain_barley + 2.1 broiler_grain_maize
     + 5.4 broiler_peas + 4.4 broiler_meal_soy + 12.2 broiler_meal_rape - 4 make_broiler <= 0
 FAT_broiler: 1.8 broiler_grain_wheat + 2 broiler_grain_barley + 3.8 broiler_grain_maize + 1.1 broiler_peas
     + 1.7 broiler_meal_soy + 2.5 broiler_meal_rape + 99 broiler_oil - 8 make_broiler <= 0
 SHARE_broiler_grain_barley: broiler_grain_barley - 0.1 make_broiler <= 0
 SHARE_broiler_peas: broiler_peas - 0.1 make_broiler <= 0
 SHARE_broiler_meal_rape: broiler_meal_rape - 0.06 make_broiler <= 0

\ The layer feed.
 DEMAND_layer: make_layer >= 2200
 MASS_layer: layer_grain_wheat + layer_grain_barley + layer_grain_maize + layer_wheat_bran + layer_peas
     + layer_meal_soy + layer_meal_rape + layer_meal_sunflower + layer_oil + layer_lysine + layer_limestone
     + layer_phosphate - 0.99 make_layer = 0
 ENERGY_layer: 13 layer_grain_wheat + 11.8 layer_grain_barley + 13.8 layer_grain_maize + 8 layer_wheat_bran
     + 12.1 layer_peas + 10.6 layer_meal_soy + 8.6 layer_meal_rape + 7.8 layer_meal_sunflower + 35.5 layer_oil
     + 15.5 layer_lysine - 11.2 make_layer >= 0
 PROTEIN_layer: 11.5 layer_grain_wheat + 10.3 layer_grain_barley + 8 layer_grain_maize + 15.2 layer_wheat_bran
     + 21 layer_peas + 46.5 layer_meal_soy + 33.8 layer_meal_rape + 32.5 layer_meal_sunflower
     + 94 layer_lysine - 16.5 make_layer >= 0
 LYSINE_layer: 0.32 layer_grain_wheat + 0.37 layer_grain_barley + 0.24 layer_grain_maize
     + 0.6 layer_wheat_bran + 1.5 layer_peas + 2.85 layer_meal_soy + 1.82 layer_meal_rape
     + 1.14 layer_meal_sunflower + 78 layer_lysine - 0.8 make_layer >= 0
 CALCIUM_layer: 0.05 layer_grain_wheat + 0.06 layer_grain_barley + 0.02 layer_grain_maize
     + 0.12 layer_wheat_bran + 0.1 layer_peas + 0.32 layer_meal_soy + 0.76 layer_meal_rape
     + 0.4 layer_meal_sunflower + 38 layer_limestone + 17 layer_phosphate - 3.6 make_layer >= 0
 PHOSPHORUS_layer: 0.3 layer_grain_wheat + 0.34 layer_grain_barley + 0.26 layer_grain_maize + layer_wheat_bran
     + 0.4 layer_peas + 0.64 layer_meal_soy + 1.1 layer_meal_rape + 1.05 layer_meal_sunflower
     + 22 layer_phosphate - 0.52 make_layer >= 0
 FIBRE_layer: 2.4 layer_grain_wheat + 4.7 layer_grain_barley + 2.1 layer_grain_maize + 9.4 layer_wheat_bran
     + 5.4 layer_peas + 4.4 layer_meal_soy + 12.2 layer_meal_rape + 20.5 layer_meal_sunflower - 5 make_layer
     <= 0
 FAT_layer: 1.8 layer_grain_wheat + 2 layer_grain_barley + 3.8 layer_grain_maize + 3.5 layer_wheat_bran
     + 1.1 layer_peas + 1.7 layer_meal_soy + 2.5 layer_meal_rape + 1.6 layer_meal_sunflower + 99 layer_oil
     - 6 make_layer <= 0
 SHARE_layer_grain_barley: layer_grain_barley - 0.2 make_layer <= 0
 SHARE_layer_peas: layer_peas - 0.15 make_layer <= 0
 SHARE_layer_meal_rape: layer_meal_rape - 0.05 make_layer <= 0

\ The pig feed.
 DEMAND_pig: make_pig >= 3800
 MASS_pig: pig_grain_wheat + pig_grain_barley + pig_grain_maize + pig_wheat_bran + pig_beet_pulp + pig_peas
     + pig_meal_soy + pig_meal_rape + pig_meal_sunflower + pig_oil + pig_lysine + pig_limestone
     + pig_phosphate - 0.99 make_pig = 0
 ENERGY_pig: 13 pig_grain_wheat + 11.8 pig_grain_barley + 13.8 pig_grain_maize + 8 pig_wheat_bran
     + 9.2 pig_beet_pulp + 12.1 pig_peas + 10.6 pig_meal_soy + 8.6 pig_meal_rape + 7.8 pig_meal_sunflower
     + 35.5 pig_oil + 15.5 pig_lysine - 12.1 make_pig >= 0
 PROTEIN_pig: 11.5 pig_grain_wheat + 10.3 pig_grain_barley + 8 pig_grain_maize + 15.2 pig_wheat_bran
     + 8.4 pig_beet_pulp + 21 pig_peas + 46.5 pig_meal_soy + 33.8 pig_meal_rape + 32.5 pig_meal_sunflower
     + 94 pig_lysine - 16 make_pig >= 0
 LYSINE_pig: 0.32 pig_grain_wheat + 0.37 pig_grain_barley + 0.24 pig_grain_maize + 0.6 pig_wheat_bran
     + 0.52 pig_beet_pulp + 1.5 pig_peas + 2.85 pig_meal_soy + 1.82 pig_meal_rape + 1.14 pig_meal_sunflower
     + 78 pig_lysine - make_pig >= 0
 CALCIUM_pig: 0.05 pig_grain_wheat + 0.06 pig_grain_barley + 0.02 pig_grain_maize + 0.12 pig_wheat_bran
     + 0.9 pig_beet_pulp + 0.1 pig_peas + 0.32 pig_meal_soy + 0.76 pig_meal_rape + 0.4 pig_meal_sunflower
     + 38 pig_limestone + 17 pig_phosphate - 0.68 make_pig >= 0
 PHOSPHORUS_pig: 0.3 pig_grain_wheat + 0.34 pig_grain_barley + 0.26 pig_grain_maize + pig_wheat_bran
     + 0.09 pig_beet_pulp + 0.4 pig_peas + 0.64 pig_meal_soy + 1.1 pig_meal_rape + 1.05 pig_meal_sunflower
     + 22 pig_phosphate - 0.5 make_pig >= 0
 FIBRE_pig: 2.4 pig_grain_wheat + 4.7 pig_grain_barley + 2.1 pig_grain_maize + 9.4 pig_wheat_bran
     + 17.3 pig_beet_pulp + 5.4 pig_peas + 4.4 pig_meal_soy + 12.2 pig_meal_rape + 20.5 pig_meal_sunflower
     - 5.5 make_pig <= 0
 FAT_pig: 1.8 pig_grain_wheat + 2 pig_grain_barley + 3.8 pig_grain_maize + 3.5 pig_wheat_bran
     + 0.9 pig_beet_pulp + 1.1 pig_peas + 1.7 pig_meal_soy + 2.5 pig_meal_rape + 1.6 pig_meal_sunflower
     + 99 pig_oil - 5 make_pig <= 0
 SHARE_pig_wheat_bran: pig_wheat_bran - 0.12 make_pig <= 0
 SHARE_pig_peas: pig_peas - 0.2 make_pig <= 0
 SHARE_pig_meal_rape: pig_meal_rape - 0.12 make_pig <= 0

\ The sow feed.
 DEMAND_sow: make_sow >= 1200
 MASS_sow: sow_grain_wheat + sow_grain_barley + sow_grain_maize + sow_wheat_bran + sow_beet_pulp + sow_peas
     + sow_meal_soy + sow_meal_rape + sow_meal_sunflower + sow_oil + sow_lysine + sow_limestone
     + sow_phosphate - 0.99 make_sow = 0
 ENERGY_sow: 13 sow_grain_wheat + 11.8 sow_grain_barley + 13.8 sow_grain_maize + 8 sow_wheat_bran
     + 9.2 sow_beet_pulp + 12.1 sow_peas + 10.6 sow_meal_soy + 8.6 sow_meal_rape + 7.8 sow_meal_sunflower
     + 35.5 sow_oil + 15.5 sow_lysine - 11 make_sow >= 0
 PROTEIN_sow: 11.5 sow_grain_wheat + 10.3 sow_grain_barley + 8 sow_grain_maize + 15.2 sow_wheat_bran
     + 8.4 sow_beet_pulp + 21 sow_peas + 46.5 sow_meal_soy + 33.8 sow_meal_rape + 32.5 sow_meal_sunflower
     + 94 sow_lysine - 14 make_sow >= 0
 LYSINE_sow: 0.32 sow_grain_wheat + 0.37 sow_grain_barley + 0.24 sow_grain_maize + 0.6 sow_wheat_bran
     + 0.52 sow_beet_pulp + 1.5 sow_peas + 2.85 sow_meal_soy + 1.82 sow_meal_rape + 1.14 sow_meal_sunflower
     + 78 sow_lysine - 0.72 make_sow >= 0
 CALCIUM_sow: 0.05 sow_grain_wheat + 0.06 sow_grain_barley + 0.02 sow_grain_maize + 0.12 sow_wheat_bran
     + 0.9 sow_beet_pulp + 0.1 sow_peas + 0.32 sow_meal_soy + 0.76 sow_meal_rape + 0.4 sow_meal_sunflower
     + 38 sow_limestone + 17 sow_phosphate - 0.8 make_sow >= 0
 PHOSPHORUS_sow: 0.3 sow_grain_wheat + 0.34 sow_grain_barley + 0.26 sow_grain_maize + sow_wheat_bran
     + 0.09 sow_beet_pulp + 0.4 sow_peas + 0.64 sow_meal_soy + 1.1 sow_meal_rape + 1.05 sow_meal_sunflower
     + 22 sow_phosphate - 0.55 make_sow >= 0
 FIBRE_sow: 2.4 sow_grain_wheat + 4.7 sow_grain_barley + 2.1 sow_grain_maize + 9.4 sow_wheat_bran
     + 17.3 sow_beet_pulp + 5.4 sow_peas + 4.4 sow_meal_soy + 12.2 sow_meal_rape + 20.5 sow_meal_sunflower
     - 8 make_sow <= 0
 FAT_sow: 1.8 sow_grain_wheat + 2 sow_grain_barley + 3.8 sow_grain_maize + 3.5 sow_wheat_bran
     + 0.9 sow_beet_pulp + 1.1 sow_peas + 1.7 sow_meal_soy + 2.5 sow_meal_rape + 1.6 sow_meal_sunflower
     + 99 sow_oil - 5 make_sow <= 0
 SHARE_sow_meal_rape: sow_meal_rape - 0.08 make_sow <= 0

\ The dairy feed.
 DEMAND_dairy: make_dairy >= 2400
 MASS_dairy: dairy_grain_wheat + dairy_grain_barley + dairy_grain_maize + dairy_wheat_bran + dairy_beet_pulp
     + dairy_peas + dairy_meal_soy + dairy_meal_rape + dairy_meal_sunflower + dairy_oil + dairy_limestone
     + dairy_phosphate - 0.99 make_dairy = 0
 ENERGY_dairy: 13 dairy_grain_wheat + 11.8 dairy_grain_barley + 13.8 dairy_grain_maize + 8 dairy_wheat_bran
     + 9.2 dairy_beet_pulp + 12.1 dairy_peas + 10.6 dairy_meal_soy + 8.6 dairy_meal_rape
     + 7.8 dairy_meal_sunflower + 35.5 dairy_oil - 10.6 make_dairy >= 0
 PROTEIN_dairy: 11.5 dairy_grain_wheat + 10.3 dairy_grain_barley + 8 dairy_grain_maize + 15.2 dairy_wheat_bran
     + 8.4 dairy_beet_pulp + 21 dairy_peas + 46.5 dairy_meal_soy + 33.8 dairy_meal_rape
     + 32.5 dairy_meal_sunflower - 19 make_dairy >= 0
 CALCIUM_dairy: 0.05 dairy_grain_wheat + 0.06 dairy_grain_barley + 0.02 dairy_grain_maize
     + 0.12 dairy_wheat_bran + 0.9 dairy_beet_pulp + 0.1 dairy_peas + 0.32 dairy_meal_soy
     + 0.76 dairy_meal_rape + 0.4 dairy_meal_sunflower + 38 dairy_limestone + 17 dairy_phosphate
     - 0.8 make_dairy >= 0
 PHOSPHORUS_dairy: 0.3 dairy_grain_wheat + 0.34 dairy_grain_barley + 0.26 dairy_grain_maize + dairy_wheat_bran
     + 0.09 dairy_beet_pulp + 0.4 dairy_peas + 0.64 dairy_meal_soy + 1.1 dairy_meal_rape
     + 1.05 dairy_meal_sunflower + 22 dairy_phosphate - 0.5 make_dairy >= 0
 FIBRE_dairy: 2.4 dairy_grain_wheat + 4.7 dairy_grain_barley + 2.1 dairy_grain_maize + 9.4 dairy_wheat_bran
     + 17.3 dairy_beet_pulp + 5.4 dairy_peas + 4.4 dairy_meal_soy + 12.2 dairy_meal_rape
     + 20.5 dairy_meal_sunflower - 11 make_dairy <= 0
 FAT_dairy: 1.8 dairy_grain_wheat + 2 dairy_grain_barley + 3.8 dairy_grain_maize + 3.5 dairy_wheat_bran
     + 0.9 dairy_beet_pulp + 1.1 dairy_peas + 1.7 dairy_meal_soy + 2.5 dairy_meal_rape
     + 1.6 dairy_meal_sunflower + 99 dairy_oil - 5 make_dairy <= 0
 SHARE_dairy_grain_wheat: dairy_grain_wheat - 0.3 make_dairy <= 0
 SHARE_dairy_wheat_bran: dairy_wheat_bran - 0.2 make_dairy <= 0

Bounds
\ What the present suppliers can deliver.
 buy_grain_wheat <= 3600
 buy_grain_barley <= 2600
 buy_grain_maize <= 2400
 buy_wheat_bran <= 900
 buy_beet_pulp <= 500
 buy_peas <= 450
 buy_meal_rape <= 1300
 buy_meal_sunflower <= 700
End
