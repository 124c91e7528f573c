<doxygenlayout version="1.0">
  <navindex>
    <tab type="mainpage" visible="no"/>
    <tab type="user" url="../../index.html" title="Manual"/>
    <tab type="modules" title="Headers" intro="Each header that has public names."/>
    <tab type="classlist" title="Classes"/>
    <tab type="namespacemembers" title="Functions and other names"/>
  </navindex>
</doxygenlayout>
