Creator "Gephi"
graph [
  directed 1
  node [ id 1 label "A &amp; &#233;" graphics [ x 1.0 ] ]
  node [ id 2 label "B" value 3 ]
  edge [ source 1 target 2 weight 2.5 ]
]
