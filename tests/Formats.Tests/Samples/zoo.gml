Creator "a drawing tool"
graph [
  label "four cities"
  node [ id 0 label "Berlin" Longitude 13.4 Latitude 52.52 Internal 1 ]
  node [ id 1 label "Hamburg" Longitude 9.99 Latitude 53.55 Internal 1 ]
  node [ id 2 label "Köln" Longitude 6.96 Latitude 50.94 Internal 1 ]
  node [ id 3 label "München" Longitude 11.58 Latitude 48.14 Internal 1 ]
  edge [ source 0 target 1 length 289.5 ]
  edge [ source 1 target 2 length 425 ]
  edge [ source 2 target 3 length 575.25 ]
  edge [ source 3 target 0 length 1085.5 ]
  edge [ source 0 target 2 length 573 ]
  edge [ source 1 target 1 LinkLabel "a loop" ]
]
